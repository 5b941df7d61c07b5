/* Effects under backtracking, and mutable cells.
 *
 * The first effect after a choice point starts a new epoch, and puts the old one on the trail. Backtracking
 * restores only that copy, so the next effect finds that the two differ. */
#include "memory/memory.h"

Word flc_effects[2] = {HEADER_INDIRECTION, 1};
static Value epoch = 1;
static const Entry *newest_entry;

bool flc_effects_were_undone(void) { return flc_effects[1] != epoch; }

void flc_adopt_effects(void) {
  flc_effects[1] = epoch;
  if (flc_choice == flc_base_choice) return;
  if (newest_entry >= flc_choice->trail && newest_entry < flc_trail_top && entry_node(newest_entry) == flc_effects) return;
  newest_entry = flc_trail_top;
  flc_trail(flc_effects);
  flc_effects[1] = epoch += 2;
}

void flc_before_effect(Value world, Word *heap) {
  flc_heap = heap;
  bool is_main = flc_positions[immediate_of(world)] == 0;
  if (!is_main) return;
  if (flc_effects_were_undone()) {
    flc_die("I/O was non-deterministic: a second value reached an action that had already run.\n"
            "To use several values in I/O, collect them first, with Control.Search.AllValues.");
  }
  flc_adopt_effects();
}

/* Backtracking does not undo a write, so what was written has to count as old. */
static void outlive_choices(Value value) {
  if (flc_choice != flc_base_choice && is_pointer(value)) flc_boundary = flc_floor = flc_heap;
}

Value flc_newReference(Value contents) {
  Word *cell = flc_allocate(2);
  cell[0] = data_header(LABEL_REFERENCE, 1);
  cell[1] = contents;
  return (Value)cell | TAG_FIRST;
}

Value flc_writeReference(Value reference, Value contents) {
  Word *cell = node_of(reference);
  if (cell < flc_young && is_young(contents) && !is_young(cell[1])) flc_remember(cell);
  cell[1] = contents;
  outlive_choices(contents);
  return UNIT;
}
