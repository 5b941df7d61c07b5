/* The breadth-first and fair strategies keep a queue of branches, above a choice point that starts the next. A branch
 * gives way at each choice, or when its fuel is spent, and its oldest alternative then becomes a branch of its own. */
#include "search/branch.h"

/* Calls between two turns of a fair search. */
#define QUANTUM 20000

int64_t flc_fuel = QUANTUM;
/* The front of the queue, and its back in reverse. */
Value flc_tasks[2] = {NIL, NIL};

static void enqueue(Branch *branch) { flc_tasks[1] = cons((Value)branch | TAG_FIRST, flc_tasks[1]); }

static bool queue_is_empty(void) { return flc_tasks[0] == NIL && flc_tasks[1] == NIL; }

static void refuel(void) {
  if (flc_settings.search == SEARCH_FAIR) flc_fuel = QUANTUM;
}

Code flc_yield(void) {
  refuel();
  Choice *root = flc_choice, *oldest = NULL, **link = NULL;
  if (flc_settings.search == SEARCH_BFS && root->older->code != CODE(next_task)) return flc_give(UNIT);
  for (; root->code != CODE(next_task); root = root->older) {
    link = oldest ? &oldest->older : &flc_choice;
    oldest = root;
  }
  bool splits = oldest && oldest->code != CODE(search_done) && oldest->code != CODE(try_failed);
  if (!splits && queue_is_empty()) return flc_give(UNIT);

  Branch *alternative = splits ? flc_new_branch(root, (Word *)oldest, oldest, oldest->trail) : NULL;
  if (splits) *link = root;
  Branch *current = flc_new_branch(root, flc_stack, flc_choice, flc_trail_top);
  flc_undo_into(current);
  enqueue(current);
  if (splits) {
    memcpy(alternative->changes, current->changes, change_count(alternative) * sizeof(Change));
    enqueue(alternative);
  }
  flc_end_epoch();
  flc_choice = root;
  return flc_backtrack();
}

Code flc_next_task(void) {
  if (flc_tasks[0] == NIL) {
    for (; flc_tasks[1] != NIL; flc_tasks[1] = field(flc_tasks[1], 1)) flc_tasks[0] = cons(field(flc_tasks[1], 0), flc_tasks[0]);
  }
  if (flc_tasks[0] == NIL) return flc_backtrack();
  const Branch *branch = (const Branch *)node_of(field(flc_tasks[0], 0));
  flc_tasks[0] = field(flc_tasks[0], 1);
  flc_stack = flc_frame_end(flc_stack);
  flc_push_choice(CODE(next_task));
  flc_resume_branch(branch, queue_is_empty() && flc_settled_choice);
  refuel();
  return flc_stack == (Word *)flc_choice ? flc_backtrack() : flc_give(UNIT);
}
