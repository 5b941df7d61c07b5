/* Residuation: threads that wait for a variable, or for a node that another thread is evaluating.
 *
 * A thread runs on the one stack, above a frame that ends it. To wait, it moves its frames to the heap and hangs
 * them on the variable; binding that runs them at once. So when the main computation has to wait, nothing else
 * can run, and it is suspended for good. */
#include "memory/memory.h"
#include "parallel/hooks.h"
#include "report/report.h"
#include "search/search.h"
#include "services.h"

#include <stdlib.h>

/* A node whose second word lists the threads whose black hole has been updated. Here, and in the hole, a thread is a
 * pair of when it began to wait and its frames. */
Word flc_ready[2] = {HEADER_INDIRECTION, NIL};

bool flc_met_self_dependency, flc_has_waited;

Value flc_isDepthFirst(Value unit) {
  (void)unit;
  return boolean(!has_turns() && !CODE(fork) && !flc_shares_choices(flc_running.root));
}

static Word *end_of_thread(void) {
  Word *frame = CODE(thread_done) ? flc_first_frame(flc_stack) : NULL;
  while (frame && flc_frame_code(frame) != CODE(thread_done)) frame = flc_frame_parent(frame);
  return frame;
}

static Value set_aside(Word *end, Value awaited) {
  flc_has_waited = true;
  if (flc_lazy_set) flc_note_resorts(end, awaited);
  return flc_set_aside(end, awaited);
}

static Code add_waiting(Word *node, Value waiting) {
  flc_trail(node);
  node[1] = cons(waiting, node[1]);
  return flc_give(UNIT);
}

/* An awaited hole is about to be updated. Its threads run only once the main computation has to wait. */
void flc_make_ready(const Word *hole) {
  flc_trail(flc_ready);
  for (Value list = hole[1]; list != NIL; list = field(list, 1)) flc_ready[1] = cons(field(list, 0), flc_ready[1]);
}

static int latest_first(const void *a, const void *b) { return field(*(const Value *)a, 0) > field(*(const Value *)b, 0) ? -1 : 1; }

static Code run_ready(Value awaited) {
  static Words threads;
  threads.count = 0;
  for (Value list = flc_ready[1]; list != NIL; list = field(list, 1)) append(&threads, field(list, 0));
  if (threads.count > 1) qsort(threads.items, threads.count, sizeof(Word), latest_first);
  flc_trail(flc_ready);
  flc_ready[1] = NIL;
  push_frame(CODE(ran_ready), awaited);
  for (size_t index = 0; index < threads.count; index++) push_frame(CODE(run_thread), field(threads.items[index], 1));
  return flc_give(UNIT);
}

/* If the main computation would only wait again, that is known here without a walk over its frames. */
Code flc_ran_ready(void) {
  Value awaited = follow(flc_stack[1]);
  flc_stack += 2;
  bool waits = is_lazy(awaited) && (node_of(awaited)[0] == CODE(variable) || is_hole(node_of(awaited)[0]));
  return waits && flc_ready[1] != NIL ? run_ready(awaited) : flc_evaluate(awaited);
}

/* Where a computation has last had to wait. */
static Word waiting_site;

/* The main computation has to wait. */
static Code suspend(Value awaited) {
  if (flc_ready[1] != NIL) return run_ready(awaited);
  Value part = flc_lazy_set && CODE(thread_done) ? flc_last_resort() : 0;
  if (part) {
    push_frame(CODE(ran_ready), awaited);
    push(CODE(thread_done));
    return flc_evaluate(part);
  }
  static Words reported;
  size_t index = 0;
  while (index < reported.count && reported.items[index] != waiting_site) index++;
  if (index == reported.count) {
    flc_require_order();
    append(&reported, waiting_site);
    flc_flush_all();
    flc_report_suspension(waiting_site, flc_stack);
  }
  flc_failure = SUSPENDED;
  return flc_backtrack();
}

Code flc_wait(Value variable, Word site) {
  if (CODE(watching) && flc_await_outside(variable)) return flc_evaluate(variable);
  Word *end = end_of_thread();
  flc_dependent = true;
  if (site != OTHER_THREAD) waiting_site = site;
  if (end) return add_waiting(node_of(variable), set_aside(end, variable));
  return suspend(variable);
}

static bool updates(Word *frame, Value node) {
  return kind_in(descriptor_of(flc_frame_code(frame))) == KIND_UPDATE && node_of(frame[1]) == node_of(node);
}

Code flc_depends_on_itself(void) {
  flc_raise(ERROR_IO, SELF_DEPENDENCY);
  return flc_raise_pending(0);
}

/* Its evaluation makes no choice. So it is under way above the newest choice point, or it has failed and would again. */
Code flc_sure_hole(Value node) {
  if (flc_is_attempting()) return flc_abandon_attempts(node);
  bool is_own = false;
  for (Word *frame = flc_stack; frame < (Word *)flc_choice && !is_own; frame = flc_frame_end(frame)) is_own = updates(frame, node);
  return is_own ? flc_depends_on_itself() : flc_backtrack();
}

/* The hole has to count as old, so that its update is not done in line. */
static Code await_hole(Value hole, Word *end) {
  static int64_t clock;
  Word *node = node_of(hole);
  Value thread = pair(small(++clock), set_aside(end, hole));
  flc_trail(node);
  node[1] = cons(thread, node[0] == CODE(awaited_hole) ? node[1] : NIL);
  node[0] = CODE(awaited_hole);
  flc_boundary = flc_floor = flc_heap;
  return flc_give(UNIT);
}

Code flc_black_hole(Value node) {
  if (flc_is_attempting()) return flc_abandon_attempts(node);
  Word *end = end_of_thread();
  bool is_own = !CODE(thread_done);
  for (Word *frame = flc_first_frame(flc_stack); frame && frame != end && !is_own; frame = flc_frame_parent(frame)) {
    is_own = updates(frame, node);
  }
  if (is_own && flc_settings.search == SEARCH_FAIR) {
    /* It is a loop, and a fair search goes on beside a loop. */
    flc_met_self_dependency = true;
    return flc_backtrack();
  }
  if (is_own) return flc_depends_on_itself();
  return end ? await_hole(node, end) : suspend(node);
}
