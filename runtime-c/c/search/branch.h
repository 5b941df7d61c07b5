/* Searches that stop and go on: encapsulated search, and the breadth-first and fair strategies.
 *
 * Both rest on one idea. All that has happened since some choice point is the frames above it and the changes on
 * the trail. These are moved to the heap as a *branch*, and the changes undone; later they are put back above
 * another choice point. A branch is never changed by that, so it can be resumed more than once. */
#pragma once

#include "memory/memory.h"

typedef struct {
  Value node, header, second;
} Change;

/* A node of values. The addresses in it lie outside the heap, so the collector passes over them. */
typedef struct {
  Word header;
  Value frames;
  /* Where the choice point below the frames lay, with its trail top, and the newest choice point in them. */
  Choice *root;
  Entry *trail;
  Choice *newest;
  Change changes[];
} Branch;

static inline size_t change_count(const Branch *branch) {
  return ((1 + raw_words_of(branch->header)) * sizeof(Word) - sizeof(Branch)) / sizeof(Change);
}

/* A branch of the frames from `top` to the root, with room for the changes below `trail_top`. */
Branch *flc_new_branch(Choice *root, Word *top, Choice *newest, const Entry *trail_top);

/* Moves the changes since the branch's root from the trail into the branch. */
void flc_undo_into(Branch *branch);

/* Puts a branch back above the newest choice point. With `for_good`, its changes are never undone again. */
void flc_resume_branch(const Branch *branch, bool for_good);

/* A new node for the thunk that an entry would restore. */
Word *flc_thunk_of(const Entry *entry);
