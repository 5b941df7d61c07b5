/* A set may wait for a variable that only a part of its arguments binds which it has not asked for. So before the main
 * computation is suspended for good, such parts are evaluated, from left to right and one at a time, as a *last resort*.
 *
 * A resort is a node with the list of the parts that are left. A frame that delivers it lies below each demand of its set. */
#include "search/reach.h"
#include "search/search.h"

#define RESORT_HEADER data_header(LABEL_INTERNAL, 1)

/* The resort of a thread that waits, for as long as it does. */
typedef struct {
  Word header;
  Value resort, awaited, search, older;
} Waiting;

Word flc_resorts[2] = {HEADER_INDIRECTION, NIL};

static bool is_thunk(Value v) { return is_lazy(v) && restores_thunk(&(Entry){0, node_of(v)[0], 0}) && !is_hole(node_of(v)[0]); }

static bool is_deterministic(Value v) {
  return is_lazy(v) && is_code(node_of(v)[0]) && descriptor_of(node_of(v)[0]) & DESCRIPTOR_DETERMINISTIC;
}

Value flc_new_resort(Value reversed_parts) {
  Value parts = NIL;
  for (; reversed_parts != NIL; reversed_parts = field(reversed_parts, 1)) {
    Value part = node_of(reversed_parts)[1];
    if (!is_deterministic(part)) parts = cons(part, parts);
  }
  if (parts == NIL) return NIL;
  Word *resort = flc_allocate(2);
  resort[0] = RESORT_HEADER;
  resort[1] = parts;
  return (Value)resort | TAG_FIRST;
}

Value flc_resort_in(const Word *frame) {
  bool is_one = flc_frame_code(frame) == CODE(deliver) && is_pointer(frame[1]) && node_of(frame[1])[0] == RESORT_HEADER;
  return is_one ? frame[1] : NIL;
}

static bool still_waits(const Waiting *waiting) {
  Value awaited = follow(waiting->awaited);
  return is_lazy(awaited) && !is_thunk(awaited);
}

static void add_waiting(Value resort, Value awaited) {
  if (resort == NIL) return;
  Value older = flc_resorts[1];
  while (older != NIL && !still_waits(AS(Waiting, older))) older = AS(Waiting, older)->older;
  flc_trail(flc_resorts);
  flc_resorts[1] = NEW(Waiting, resort, awaited, flc_search.name, older);
}

void flc_note_resorts(const Word *end, Value awaited) {
  for (Word *frame = flc_first_frame(flc_stack); frame != end; frame = flc_frame_parent(frame)) add_waiting(flc_resort_in(frame), awaited);
}

Value flc_resortTo(Value terms, Value awaited) {
  add_waiting(flc_new_resort(cons(terms, NIL)), awaited);
  return UNIT;
}

/* The first thunk in the resort's parts that may bind a variable, or 0. What comes before it is struck off. */
static Value next_part(Value resort) {
  static Words seen;
  if (resort == NIL || node_of(resort)[1] == NIL) return 0;
  Value parts = node_of(resort)[1], part = 0;
  while (parts != NIL && !(is_thunk(part = field(parts, 0)) && !is_deterministic(part))) {
    parts = field(parts, 1);
    if (!has_fields(part) || node_of(part) < flc_memory.stack_base) continue;
    Word *node = node_of(part);
    for (size_t index = fields_of(node[0]); index; index--) parts = cons(node[index], parts);
    append(&seen, (Word)node);
    append(&seen, node[0]);
    node[0] = HEADER_REACHED;
  }
  for (; seen.count; seen.count -= 2) *(Word *)seen.items[seen.count - 2] = seen.items[seen.count - 1];
  flc_trail(node_of(resort));
  node_of(resort)[1] = parts;
  return parts == NIL ? 0 : part;
}

Value flc_last_resort(void) {
  Value part = 0;
  for (Value list = flc_resorts[1]; list != NIL && !part; list = AS(Waiting, list)->older) {
    const Waiting *waiting = AS(Waiting, list);
    if (waiting->search == flc_search.name && still_waits(waiting)) part = next_part(waiting->resort);
  }
  for (Word *frame = flc_first_frame(flc_stack); frame && !part; frame = flc_frame_parent(frame)) part = next_part(flc_resort_in(frame));
  return part;
}
