/* What a reference holds outlives the action that wrote it, even one that a handler abandons. */
#include "memory/memory.h"

/* While the contents are walked, each node that has been met has one of these in place of its header. */
enum { HEADER_HELD = 7, HEADER_HELD_DEPENDENT = 15 };
/* For as long, a flag in the entries that stay. */
enum { TRAIL_STAYS = 4 };

static Words pending, headers;

static void mark_held(void) {
  while (pending.count) {
    Value v = pending.items[--pending.count];
    Word *node = node_of(v);
    if (!is_pointer(v) || node < flc_memory.stack_base || node >= flc_memory.nursery.end) continue;
    Word header = node[0];
    if ((header & HEADER_MASK) == HEADER_HELD || (header & HEADER_MASK) == HEADER_RAW) continue;
    size_t values = is_data(header) ? fields_of(header) : is_code(header) ? values_in(descriptor_of(header)) : 1;
    for (size_t index = 1; index <= values; index++) append(&pending, node[index]);
    append(&headers, (Word)node);
    append(&headers, header);
    node[0] = header == HEADER_DEPENDENT ? HEADER_HELD_DEPENDENT : HEADER_HELD;
  }
}

static void flag_entries_that_stay(Entry *mark) {
  bool has_bindings = false;
  pending.count = 0;
  for (const Entry *entry = mark; entry < flc_trail_top; entry++) {
    if (is_reference(entry->header)) append(&pending, (Value)entry_node(entry) | TAG_FIRST);
    has_bindings |= entry_node(entry)[0] == HEADER_DEPENDENT;
  }
  if (has_bindings) mark_held();
  for (Entry *entry = mark; entry < flc_trail_top; entry++) {
    if (is_reference(entry->header) || entry_node(entry)[0] == HEADER_HELD_DEPENDENT) entry->flagged_node |= TRAIL_STAYS;
  }
  for (; headers.count; headers.count -= 2) *(Word *)headers.items[headers.count - 2] = headers.items[headers.count - 1];
}

void flc_undo_unless_held(Entry *mark) {
  flag_entries_that_stay(mark);
  for (const Entry *entry = flc_trail_top; entry-- > mark;) {
    if (entry->flagged_node & TRAIL_STAYS) continue;
    entry_node(entry)[0] = entry->header;
    entry_node(entry)[1] = entry->second;
  }
  Entry *kept = mark;
  for (const Entry *entry = mark; entry < flc_trail_top; entry++) {
    if (entry->flagged_node & TRAIL_STAYS) *kept++ = (Entry){entry->flagged_node - TRAIL_STAYS, entry->header, entry->second};
  }
  if (kept > mark) flc_floor = flc_heap;
  flc_trail_top = kept;
}
