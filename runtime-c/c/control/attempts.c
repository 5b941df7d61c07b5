/* Abandoning attempts: evaluations of an accumulator ahead of its time. They make no choices, and are on no trail.
 *
 * An attempt that fails, raises an error, meets a black hole or runs out of fuel must leave no trace. So each thunk
 * under evaluation takes its frames off the stack, to go on from there if it is ever needed. */
#include "memory/memory.h"

#define PATIENCE (1 << 22)

/* How many thunks of its kind are not attempted after one has been abandoned. That grows each time, so that a loop
 * in every accumulator delays the rest of the program only so often. */
typedef struct {
  Word to_skip, last_skipped;
} Record;

int64_t flc_patience;
/* That of the latest attempt. */
Record *flc_record;

void flc_allow_attempts(void) {
  flc_patience = flc_memory.stress ? 3 : PATIENCE;
  flc_fuel = INT64_MAX;
}

bool flc_is_attempting(void) { return CODE(attempted) && flc_fuel <= flc_patience; }

void flc_stop_attempts_like_this(void) {
  if (flc_is_attempting()) flc_record->to_skip = flc_record->last_skipped = INT64_MAX / 16;
}

/* Moves the newest frames, down to one that updates a node, into that node. */
static Value freeze(Word *update, Value awaited) {
  Word *node = node_of(update[1]);
  node[1] = flc_set_aside(flc_frame_end(update), awaited);
  node[0] = CODE(abandoned);
  if (node < flc_young) flc_remember(node);
  return (Value)node;
}

Code flc_abandon_attempts(Value awaited) {
  for (Word *frame = flc_stack;; frame = flc_frame_end(frame)) {
    Code code = flc_frame_code(frame);
    if (kind_in(descriptor_of(code)) == KIND_UPDATE) awaited = freeze(frame, awaited);
    if (code != CODE(attempted)) continue;
    awaited = UNIT;
    flc_stack = flc_frame_end(frame);
    if (frame[1] == UNIT) continue;
    Record *record = (Record *)frame[1];
    record->to_skip = record->last_skipped = 8 * record->last_skipped + 1;
    flc_fuel = INT64_MAX;
    /* Backtracking keeps what has been put off. */
    if (flc_choice != flc_settled_choice) flc_boundary = flc_floor = flc_heap;
    return flc_give(UNIT);
  }
}

Code flc_abandoned(Value node) {
  const Word *frames = node_of(node_of(node)[1]);
  node_of(node)[0] = flc_settings.logic ? CODE(sure_hole) : CODE(black_hole);
  for (size_t index = raw_words_of(frames[0]); index > 0; index--) push(frames[index]);
  return flc_give(UNIT);
}
