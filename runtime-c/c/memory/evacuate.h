/* The copying at the heart of the collector: moving one node, and the nodes that one holds. */
#pragma once

#include "memory/memory.h"

/* Headers that exist only during a collection. A moved node has its new address; a thunk that the trail may
 * restore has the index of its entry, and keeps its arguments although it has been entered. */
enum { HEADER_MOVED = 3, HEADER_TRAILED = 5, TRAILED_SHIFT = 3 };

typedef struct {
  /* The nodes to move lie in this range, but not in the two spaces that they move to. */
  Word low, span;
  Space old, survivors;
  /* Nodes from here up stay young. */
  Word *youngest;
  bool is_major;
  /* The headers that trailed thunks have outside a collection, by entry from `first_entry` on. */
  Word *headers;
  Entry *first_entry;
} Collection;

#define INLINE static inline __attribute__((always_inline))

INLINE bool lies_in(const Space *space, Value v) { return v - (Word)space->start < (Word)space->end - (Word)space->start; }

INLINE bool is_condemned(const Collection *c, Value v) {
  return v - c->low < c->span && !is_small(v) && !lies_in(&c->survivors, v) && !lies_in(&c->old, v);
}

INLINE size_t lazy_size(Code code) {
  size_t words = words_in(descriptor_of(code));
  return 1 + (words ? words : 1);
}

/* How many values follow the header of a usual node, and its size. */
INLINE bool usual_layout(Word header, size_t *values, size_t *size) {
  if (is_data(header)) {
    *values = fields_of(header);
    *size = 1 + *values;
  } else if (is_code(header)) {
    *values = values_in(descriptor_of(header));
    *size = lazy_size(header);
  } else {
    *values = 1;
    *size = 2;
    return is_indirection(header);
  }
  return true;
}

INLINE Entry *trailed_entry(const Collection *c, Word header) { return c->first_entry + (header >> TRAILED_SHIFT); }

INLINE Value past_indirections(Value v) {
  while (is_lazy(v) && node_of(v)[0] == HEADER_INDIRECTION) v = node_of(v)[1];
  return v;
}

/* A thunk that only selects a field of an evaluated node must not keep the other fields alive. */
static inline bool shorten_selector(Word *thunk, size_t index) {
  Value subject = past_indirections(thunk[1]);
  if (is_lazy(subject)) return false;
  Word *node = node_of(subject);
  if ((node[0] & HEADER_MASK) == HEADER_MOVED) node = node_of(node[0]);
  Value selected = past_indirections(node[1 + index]);
  if (selected == (Value)thunk) return false;
  thunk[0] = HEADER_INDIRECTION;
  thunk[1] = selected;
  return true;
}

/* The value as it is after the collection. A node survives one collection before it becomes old. If it is a cell of
 * a list and has only now been copied, `tail` is set to its second field. */
INLINE Value evacuate(Collection *c, Value v, Value **tail) {
  while (is_condemned(c, v)) {
    Word *node = node_of(v), header = node[0], tag = v & TAG_MASK;
    size_t size;
    if (is_data(header)) {
      size = 1 + fields_of(header);
    } else if ((header & HEADER_MASK) == HEADER_MOVED) {
      return header - HEADER_MOVED + tag;
    } else if (header == HEADER_INDIRECTION && tag == TAG_LAZY) {
      v = node[1];
      continue;
    } else if (is_code(header)) {
      Word descriptor = descriptor_of(header);
      if (kind_in(descriptor) == KIND_SELECTOR && tag == TAG_LAZY &&
          shorten_selector(node, node_detail_in(descriptor))) {
        continue;
      }
      size = lazy_size(header);
    } else if (is_indirection(header)) {
      size = 2;
    } else if ((header & HEADER_MASK) == HEADER_RAW) {
      size = 1 + raw_words_of(header);
    } else {
      size = lazy_size(trailed_entry(c, header)->header);
    }
    Word *copy;
    if (node >= c->youngest) {
      copy = c->survivors.top;
      c->survivors.top += size;
    } else {
      copy = c->old.top;
      c->old.top += size;
    }
    /* Most nodes are small, and every space ends with room to spare. */
    copy[0] = header;
    memcpy(copy + 1, node + 1, 3 * sizeof(Word));
    /* What a node holds was often built soon after it. */
    __builtin_prefetch(node + 64);
    for (size_t word = 4; word < size; word++) copy[word] = node[word];
    node[0] = (Word)copy + HEADER_MOVED;
    if (header == data_header(LABEL_CONSTRUCTORS + CON_CONS, 2)) *tail = copy + 2;
    return (Word)copy + tag;
  }
  return v;
}

/* Evacuates a value, and tells whether it stays young. A list is copied in one go, so that its cells come to lie side
 * by side. */
INLINE bool evacuate_list(Collection *c, Value *first) {
  for (Value *place = first, *tail; place; place = tail) {
    tail = NULL;
    *place = evacuate(c, *place, &tail);
  }
  return lies_in(&c->survivors, *first);
}

INLINE bool evacuate_all(Collection *c, Value *values, size_t count) {
  bool young = false;
  for (size_t index = 0; index < count; index++) young |= evacuate_list(c, values + index);
  return young;
}

/* collector.c */

bool flc_evacuate_values(Collection *c, Value *values, size_t count);
/* Evacuates what a node holds, and tells whether any of that stays young. */
bool flc_scavenge(Collection *c, Word *node);

/* Evacuates what the nodes hold that have been copied since an earlier state, and so on. */
void flc_scavenge_since(Collection *c, const Collection *earlier);

/* nursery.c */

/* So many bytes have survived of a nursery that was full up to `top`; or so many of the old space were dead. */
void flc_size_nursery_after_minor(const Word *top, size_t survived);
void flc_size_nursery_after_major(size_t dead);

/* weak.c */

bool flc_scavenge_weak(Collection *c, Word *node);
/* After all else has been copied. */
void flc_weigh_weak(Collection *c);

/* finalisers.c */

/* After the copying. */
void flc_finalise(const Collection *c, bool major);

/* profile/census.c, which only a program that is profiled has. After a copying that has left no garbage. */
__attribute__((weak)) void flc_take_census(const Collection *c);

/* roots.c */

bool flc_scavenge_frame(Collection *c, Word *frame);
void flc_scavenge_stack(Collection *c, bool major);
/* Before and after the copying. */
void flc_scavenge_trail(Collection *c, bool major);
void flc_tidy_trail(Collection *c);
/* Without a choice point nothing is ever undone. */
void flc_drop_trail(void);
