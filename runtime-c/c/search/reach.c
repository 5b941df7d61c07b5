/* Finding the nodes that can be reached, and undoing the changes of the others. It does not recurse. */
#include "search/reach.h"

static Words pending, headers;

void flc_walk_from(const Value *values, size_t count) {
  for (size_t index = 0; index < count; index++) append(&pending, values[index]);
}

void flc_walk_from_frames(Word *frame, const Word *end) {
  for (; frame < end; frame = flc_frame_end(frame)) {
    Word descriptor = descriptor_of(flc_frame_code(frame));
    size_t skipped = kind_in(descriptor) == KIND_CHOICE ? CHOICE_WORDS : 0;
    flc_walk_from(frame + 1 + skipped, values_in(descriptor) - skipped);
  }
}

void flc_walk_from_entry(const Entry *entry) {
  size_t arguments = restores_thunk(entry) ? values_in(descriptor_of(entry->header)) : 0;
  flc_walk_from(&entry->second, second_is_value(entry->header));
  if (arguments > 1) flc_walk_from(entry_node(entry) + 2, arguments - 1);
}

bool flc_walk(size_t most, bool into_waiting) {
  while (pending.count) {
    Value v = pending.items[--pending.count];
    Word *node = node_of(v);
    if (!is_pointer(v) || node < flc_memory.stack_base || node >= flc_memory.nursery.end || is_reached(node)) continue;
    if (most-- == 0) return false;
    Word header = node[0];
    if ((header & HEADER_MASK) != HEADER_RAW) {
      flc_walk_from(node + 1, is_data(header) ? fields_of(header) : is_code(header) ? values_in(descriptor_of(header)) : 1);
    } else if (raw_kind_of(header) == RAW_WEAK || (into_waiting && raw_kind_of(header) == RAW_VALUES)) {
      flc_walk_from(node + 1, raw_words_of(header));
    } else if (into_waiting && raw_kind_of(header) == RAW_FRAMES) {
      flc_walk_from_frames(node + 1, node + 1 + raw_words_of(header));
    }
    append(&headers, (Word)node);
    append(&headers, header);
    node[0] = header == HEADER_DEPENDENT ? HEADER_REACHED_DEPENDENT : HEADER_REACHED;
  }
  return true;
}

void flc_list_reached(Code code, Words *nodes) {
  for (size_t index = 0; index < headers.count; index += 2) {
    if (headers.items[index + 1] == code) append(nodes, headers.items[index]);
  }
}

void flc_end_walk(void) {
  pending.count = 0;
  for (; headers.count; headers.count -= 2) *(Word *)headers.items[headers.count - 2] = headers.items[headers.count - 1];
}

size_t flc_undo_unless_flagged(Entry *first, Entry *end) {
  for (const Entry *entry = end; entry-- > first;) {
    if (entry->flagged_node & TRAIL_STAYS) continue;
    entry_node(entry)[0] = entry->header;
    entry_node(entry)[1] = entry->second;
  }
  Entry *kept = first;
  for (const Entry *entry = first; entry < flc_trail_top; entry++) {
    if (entry < end && !(entry->flagged_node & TRAIL_STAYS)) continue;
    *kept++ = (Entry){entry->flagged_node & ~(Word)TRAIL_STAYS, entry->header, entry->second};
  }
  size_t undone = (size_t)(flc_trail_top - kept);
  flc_trail_top = kept;
  return undone;
}
