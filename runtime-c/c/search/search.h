/* Searches that stop and go on: encapsulated search, search trees, and the breadth-first and fair strategies.
 *
 * A running search is depth first, above a choice point that is its *root*. To stop, it is *suspended*: the computation
 * under way and each open alternative become a *branch* in the heap. Branches share the frames and the changes that
 * they have in common, and running one does not use it up. A strategy only says when to stop, and which runs next. */
#pragma once

#include "memory/memory.h"

/* The nodes below are RAW_VALUES. The addresses of code in them lie below the heap, so the collector passes over them. */
#define NEW(type, ...) new_values(&(type){0, __VA_ARGS__}, sizeof(type))
#define AS(type, value) ((type *)node_of(value))

static inline Value new_values(const void *contents, size_t bytes) {
  Word *node = memcpy(flc_allocate(bytes / sizeof(Word)), contents, bytes);
  node[0] = raw_header(RAW_VALUES, bytes / sizeof(Word) - 1);
  return (Value)node | TAG_FIRST;
}

/* A node, tagged so that the collector never replaces it by its result, and a state of its first two words. */
typedef struct {
  Value node, header, second;
} Change;

static inline void make_on_trail(const Change *change) {
  Word *node = node_of(change->node);
  flc_trail(node);
  node[0] = change->header;
  node[1] = change->second;
}

/* A cell of a list of changes, newest first. */
typedef struct {
  Word header;
  Change change;
  Value older;
} Changes;

typedef struct {
  Word header;
  Value frames;
  /* Its changes: first those that make this version, and then its own, which go back on the trail while it runs. */
  Value version, own;
  /* The list of the handlers whose actions it is in. */
  Value handlers;
} Branch;

/* The low bits of a search's name. Above them, a set or a tree has a number of its own. A *trial* is the first value of
 * a set that binds the free variables of its arguments itself: see `Flc.Trial`. */
typedef enum { FIRST_VALUE, ALL_VALUES, FIRST_OF_SET, ALL_OF_SET, TREE, GOAL, TRIAL, MODES = 8 } Mode;

/* A search, as it is between two runs. Numbers and truths in it are values too. */
typedef struct {
  Word header;
  Value name;
  /* The branches to run next, in this order. Behind them comes a queue of such lists, and its back in reverse. */
  Value next, front, back;
  /* The version that the heap had when it last ran. */
  Value version;
  /* An *open* search may change nodes that the computation outside can reach. A closed one only changes its own. */
  Value is_open;
  /* The changes that take back what the outside has done meanwhile, and the work that they have cost, or FALSE. */
  Value hidden, hiding_work;
  /* What to evaluate if it has to start again, or NIL. */
  Value goal;
  /* The last resort of a set, or NIL. */
  Value resort;
  Value fuel;
} Search;

/* The innermost search, while it runs. A root holds that of the search around it. */
typedef struct Running {
  Search search;
  Choice *root;
  /* Whether no branch waits for its turn in any search around it. */
  Value is_alone;
} Running;

#define flc_search flc_running.search

/* A choice point above this address ends the turn of the running branch. */
extern const Choice *flc_deepest;

static inline Mode mode_of(Value name) { return (Mode)(small_of(name) % MODES); }
static inline bool is_set(Value name) { return mode_of(name) == FIRST_OF_SET || mode_of(name) == ALL_OF_SET || mode_of(name) == TRIAL; }
static inline bool wants_one_value(Value name) { return mode_of(name) == FIRST_VALUE || mode_of(name) == FIRST_OF_SET || mode_of(name) == TRIAL; }

/* Whether a value is a constructor with fields. */
static inline bool has_fields(Value v) {
  return !is_lazy(v) && is_pointer(v) && is_data(node_of(v)[0]) && label_of(node_of(v)[0]) >= LABEL_CONSTRUCTORS;
}

/* How a run ends. The numbers are those of `Flc.Search`. */
typedef enum { EXHAUSTED, FOUND, PAUSED, DEMANDED, FORKED } Event;

/* branch.c */

/* Puts the open alternatives before the search's next branches, and before them the computation that has these frames,
 * unless that is null. With `is_preempted`, its changes since its last choice stay its own. */
void flc_suspend(Word *frames, bool is_preempted);
/* Runs a branch above a choice point, usually the root. A computation that was under way is given `answer`. */
Code flc_resume_branch(const Branch *branch, Value answer, Choice *below);

/* versions.c */

Value flc_new_version(void);
/* Gives the version that these entries have made of another, which the heap had before them. */
Value flc_next_version(Value before, const Entry *first, const Entry *end);
/* A version that differs from another by one change. */
Value flc_version_with(Value before, Change change);
void flc_install(Value version);
/* Makes on the trail the changes that lead from the version that the heap has to this one. */
void flc_redo(Value version);
/* Exchanges the state of a node with that in the change. */
void flc_swap(Change *change);
/* A new node for the thunk that an entry would restore, and what undoing the entry puts into a node that branches share. */
Value flc_thunk_of(const Entry *entry);
Change flc_shared_state(const Entry *entry);

/* strategies.c */

/* Calls between two turns of a fair search. */
#define QUANTUM 20000

/* Sets flc_deepest for the running search. */
void flc_set_deepest(void);
bool flc_has_branches(void);
/* Whether a branch of the running search, or one around it, waits for its turn. */
bool flc_has_rivals(void);
Code flc_run_next(Value answer);
/* Ends a fair search's turn if little of it is left, between two runs. That spares the branch that would be cut short. */
void flc_end_late_turn(void);

/* encapsulated.c */

/* Ends the run of the innermost search, which has been suspended. Gives what its caller is to get. */
Value flc_stop(Event event, Value value);
/* The same for a search tree, whose two branches become a search each. */
Value flc_stop_at_fork(void);
/* Whether a set or a tree is the innermost search, or one around that. */
bool flc_is_running(Value name);
/* Whether anything else may run while the outside waits or binds a variable. It is taken to, beyond `most` frames. */
bool flc_has_threads_outside(size_t most);

/* bookmarks.c */

static inline bool is_bookmark(Word header) { return header == data_header(LABEL_INTERNAL, 3); }
Value flc_new_bookmark(Value search);
/* Adds to a copy of the bookmark's search what has to be hidden from it by now. */
void flc_open_bookmark(Value bookmark, Search *search);
/* Adds to a list of hidden states what keeps the trail while it lives. Without an entry, the collector would replace an
 * evaluated node by its value, and there would be nothing left to hide. */
Value flc_keep_hideable(Value hidden);
/* Puts the hidden states of a search into their nodes, which gives their number, and takes them out again. */
size_t flc_hide(Value hidden);
void flc_reveal(Value hidden);

/* closing.c */

/* The running search is making so many changes again: a branch's own, or those that hide nodes from a set. */
void flc_note_redoing(size_t changes);
/* May close the running search, which is open and has been suspended. */
void flc_close_if_due(void);

/* arguments.c */

/* The name of the latest set that has been given an argument node. */
extern Value flc_lazy_set;

Value flc_new_argument(Value set, Value part);
/* What to hide from a set that is about to start: see `flc_overlap`. */
Value flc_held_by_both(Value set, Value goal, bool is_closed);
/* A name that no other search has. */
Value flc_newSearch(Value mode);
/* To be called when the running branch is cut short, which may be between naming a set and starting it. */
void flc_note_interruption(void);
/* Whether no choice or variable can be met in a value, but for those in the arguments of this set. */
bool flc_is_closed(Value goal, Value name);
/* What a node of this set stands for outside it, if it is one of its arguments or of their variables; or else 0. */
Value flc_outside(const Word *node, Value name);

/* overlap.c */

/* The changes that put an argument node in the place of each node that the goal shares with this list of arguments. */
Value flc_overlap(Value set, Value goal, Value arguments, bool is_closed);

/* resorts.c */

/* Gives NIL if none of the parts can bind a variable. */
Value flc_new_resort(Value reversed_parts);
/* The resort that a frame delivers, or NIL. */
Value flc_resort_in(const Word *frame);
/* Keeps the resorts in the frames above `end`, whose thread is about to wait. */
void flc_note_resorts(const Word *end, Value awaited);
/* A thunk to evaluate before the main computation is suspended for good, or 0. */
Value flc_last_resort(void);

/* threads.c */

/* Whether any thread has ever had to wait. */
extern bool flc_has_waited;
