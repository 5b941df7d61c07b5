/* Finding the nodes that can be reached from some values. Until `flc_end_walk`, each has a mark for its header. */
#pragma once

#include "memory/memory.h"

enum { HEADER_REACHED = 7, HEADER_REACHED_DEPENDENT = 15 };

static inline bool is_reached(const Word *node) { return (node[0] & HEADER_MASK) == HEADER_REACHED; }

/* Where the walk starts. */
void flc_walk_from(const Value *values, size_t count);
void flc_walk_from_frames(Word *frame, const Word *end);
/* What undoing the entry would put into its node. */
void flc_walk_from_entry(const Entry *entry);

/* Marks at most `most` nodes, and tells whether those were all. `into_waiting` includes the threads and branches that wait. */
bool flc_walk(size_t most, bool into_waiting);
/* Lists the marked nodes that have this code. */
void flc_list_reached(Code code, Words *nodes);
void flc_end_walk(void);

/* Undoes the entries from `first` to `end` that lack this flag, and takes them off the trail. Gives how many they were. */
enum { TRAIL_STAYS = 4 };
size_t flc_undo_unless_flagged(Entry *first, Entry *end);
