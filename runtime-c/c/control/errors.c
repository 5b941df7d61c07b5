/* Raising and catching errors. An error is a pair of its kind and its message.
 *
 * In a program with a trail, a handler is a choice point: backtracking to it restores the thunks that were under
 * evaluation, and a failure finds it like any other. Without a trail it is a frame, and those thunks are made to
 * raise the error again. */
#include "memory/memory.h"
#include "services.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* A handler's choice point and frame share a cell, which holds one of these. */
#define WAITING TRUE
#define WAITING_IN_REPEATED_BRANCH UNIT
#define OVER FALSE

Value flc_newReference(Value contents);

/* The error of the primitive that has just returned. */
static Value pending;

static Word *cell_of(const Choice *handler) { return node_of(*(const Word *)(handler + 1)); }

Value flc_raise(ErrorKind kind, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *message;
  int length = vasprintf(&message, format, arguments);
  va_end(arguments);
  if (length < 0) flc_out_of_memory();
  pending = pair(small(kind), flc_string(message, (size_t)length, NIL));
  free(message);
  return 0;
}

/* Leaves the handler's choice point, which backtracking has made the newest frame. */
static Code handle(Value error) {
  bool was_first_branch = cell_of((Choice *)flc_stack)[1] == WAITING;
  flc_stack = flc_frame_end(flc_stack);
  if (was_first_branch && flc_effects_were_undone()) flc_adopt_effects();
  return flc_give(cons(error, NIL));
}

static Code raise_by_trail(Value error) {
  for (Choice *choice = flc_choice; choice; choice = choice->older) {
    if (choice->code == CODE(try_failed) && cell_of(choice)[1] != OVER) {
      error = flc_copy(error);
      flc_cut_to(choice);
      return handle(error);
    }
  }
  return 0;
}

static Code raise_by_stack(Value error) {
  Word *handler = flc_stack;
  while (handler && flc_frame_code(handler) != CODE(tried)) handler = flc_frame_parent(handler);
  if (!handler) return 0;
  for (Word *frame = flc_stack; frame != handler; frame = flc_frame_end(frame)) {
    if (kind_in(descriptor_of(flc_frame_code(frame))) != KIND_UPDATE) continue;
    Word *node = node_of(frame[1]);
    node[0] = CODE(raised);
    node[1] = error;
    if (node < flc_young) flc_remember(node);
  }
  flc_stack = flc_frame_end(handler);
  return flc_give(cons(error, NIL));
}

/* A node that raises an error, or fails at a site, whenever it is evaluated. */
static Value again(Value error_or_site) {
  Word *node = flc_allocate(2);
  node[0] = CODE(raised);
  node[1] = error_or_site;
  return (Value)node;
}

static Code raise(Value error) {
  if (flc_is_attempting()) return flc_abandon_attempts(again(error));
  Code next = flc_settings.logic ? raise_by_trail(error) : raise_by_stack(error);
  if (!next) flc_die("%s", flc_text(field(error, 1), NULL));
  return next;
}

Code flc_raise_pending(void) { return raise(pending); }

/* The message is copied, since a shared constant in it may be given up before the error is raised again. */
Code flc_raise_value(Value kind, Value message) {
  Value copy = NIL, *link = &copy;
  for (; message != NIL; message = field(message, 1)) {
    *link = cons(field(message, 0), NIL);
    link = &node_of(*link)[2];
  }
  return raise(pair(kind, copy));
}

Code flc_raised(Value node) {
  Value cause = node_of(node)[1];
  if (!is_small(cause)) return raise(cause);
  flc_failure = (Word)small_of(cause);
  return flc_backtrack();
}

Code flc_division_by_zero(void) {
  flc_raise(ERROR_IO, "division by zero");
  return raise(pending);
}

static Value failure(void) {
  if (flc_failure == SUSPENDED) {
    flc_raise(ERROR_FAIL, "the computation stayed suspended");
  } else {
    flc_raise(ERROR_FAIL, "no rule applies in %s", flc_sites + flc_failure);
  }
  return pending;
}

Code flc_raise_failure(void) {
  if (flc_is_attempting()) return flc_abandon_attempts(again(small((int64_t)flc_failure)));
  return CODE(tried) ? raise_by_stack(failure()) : 0;
}

Code flc_try_evaluate(Value node) {
  Value cell = UNIT;
  if (flc_settings.logic) {
    cell = flc_newReference(flc_effects_were_undone() ? WAITING_IN_REPEATED_BRANCH : WAITING);
    Word *protected = flc_frame_past_underflow(flc_stack);
    push(cell);
    flc_push_choice(CODE(try_failed));
    push((Word)protected);
    push(CODE(underflow));
  }
  push(cell);
  push(CODE(tried));
  return flc_evaluate(node);
}

/* The evaluation has a value. The handler's choice point goes, unless others lie above it. */
Code flc_tried(void) {
  Value cell = flc_stack[1];
  flc_stack += 2;
  if (flc_settings.logic) {
    node_of(cell)[1] = OVER;
    if (flc_choice->code == CODE(try_failed) && cell_of(flc_choice) == node_of(cell) && (Word *)flc_choice == flc_stack + 2) {
      flc_stack = flc_frame_end((Word *)flc_choice);
      flc_boundary = flc_choice->boundary > flc_floor ? flc_choice->boundary : flc_floor;
      flc_choice = flc_choice->older;
    }
  }
  return flc_give(NIL);
}

Code flc_try_failed(void) { return cell_of((Choice *)flc_stack)[1] == OVER ? flc_backtrack() : handle(failure()); }
