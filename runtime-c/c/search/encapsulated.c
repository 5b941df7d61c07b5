/* Encapsulated search. A *run* lasts until the search has something to tell: an event, a value, and the rest of the
 * search, which `Flc.Search` passes back for the next run. The rest is NIL, a Search, or a bookmark that holds one. */
#include "parallel/hooks.h"
#include "search/search.h"

/* What a root holds, to go on with the computation around its search. */
typedef struct {
  Running running;
  const Choice *deepest;
  Value undisturbed, turns;
  /* How much more fuel that had than this search at the start of the run. */
  Value more_fuel;
} Outside;

_Static_assert(sizeof(Outside) == SEARCH_WORDS * sizeof(Word), "a root's descriptor must cover what it holds");
_Static_assert(sizeof(Running) == RUNNING_WORDS * sizeof(Word), "the collector must see all of the running search");

/* What a search is before it has run. */
#define FRESH {0, 2 * GOAL + 1, NIL, NIL, NIL, NIL, FALSE, NIL, FALSE, NIL, NIL, 2 * QUANTUM + 1}

Running flc_running = {FRESH, NULL, TRUE};

static Outside *outside_of(const Choice *root) { return (Outside *)(root + 1); }

Value flc_turns_outside(const Choice *root) { return outside_of(root)->turns; }

/* The caller then fills in flc_search. */
static inline void enter(void) {
  Value is_alone = boolean(!has_turns() || !flc_has_rivals());
  flc_stack -= SEARCH_WORDS;
  Outside *outside = (Outside *)flc_stack;
  outside->running = flc_running;
  outside->deepest = flc_deepest;
  outside->undisturbed = small((int64_t)flc_undisturbed);
  outside->turns = flc_turns;
  outside->more_fuel = small(0);
  flc_push_choice(CODE(search_done));
  flc_running.root = flc_choice;
  flc_running.is_alone = is_alone;
}

static inline void start_run(void) {
  if (!CODE(fork)) return;
  flc_set_deepest();
  if (flc_settings.search != SEARCH_FAIR) return;
  outside_of(flc_running.root)->more_fuel = small(flc_fuel - small_of(flc_search.fuel));
  flc_fuel = small_of(flc_search.fuel);
}

static inline void leave(void) {
  Choice *root = flc_running.root;
  const Outside *outside = outside_of(root);
  flc_cut_to(root);
  if (flc_search.hidden != NIL) flc_reveal(flc_search.hidden);
  flc_running = outside->running;
  flc_deepest = outside->deepest;
  flc_undisturbed = (Word)small_of(outside->undisturbed);
  flc_turns = outside->turns;
  flc_fuel += small_of(outside->more_fuel);
  flc_stack = (Word *)(outside + 1);
}

void flc_leave_searches(const Choice *handler) {
  while (flc_running.root && flc_running.root < handler) leave();
}

static Value report(Event event, Value value, Value rest) { return pair(small(event), pair(value, rest)); }

static Value exhausted(void) {
  enum { PAIR = (LABEL_CONSTRUCTORS + CON_PAIR) << LABEL_SHIFT | 2 << FIELDS_SHIFT | HEADER_DATA };
  static Word nothing[] = {PAIR, UNIT, NIL}, run[] = {PAIR, 2 * EXHAUSTED + 1, (Value)nothing + TAG_FIRST};
  return (Value)run | TAG_FIRST;
}

static Value saved(void) {
  if (flc_settings.search == SEARCH_FAIR) flc_search.fuel = small(flc_fuel);
  return new_values(&flc_search, sizeof flc_search);
}

/* After a value or a fork, the outside may do anything before the search goes on. */
static Value marked(Value search) { return AS(Search, search)->is_open == TRUE ? flc_new_bookmark(search) : search; }

Value flc_stop(Event event, Value value) {
  if (event == FOUND) flc_search.goal = NIL;
  Value rest = flc_has_branches() ? saved() : NIL;
  leave();
  return report(event, value, event == FOUND && rest != NIL ? marked(rest) : rest);
}

Value flc_stop_at_fork(void) {
  Value left = saved(), right = saved(), branches = flc_search.next;
  AS(Search, left)->next = cons(field(branches, 0), NIL);
  AS(Search, right)->next = field(branches, 1);
  leave();
  left = marked(left);
  return report(FORKED, left, marked(right));
}

/* A search that is hardly ever suspended is not worth finding out whether it is closed. */
static bool may_be_suspended(Value name) {
  return !wants_one_value(name) || (is_set(name) && (has_turns() || name == flc_lazy_set));
}

static inline Code start(Value name, Value goal, bool is_closed, Value hidden, Value resort) {
  enter();
  flc_search = (Search)FRESH;
  flc_search.name = name;
  flc_search.resort = resort;
  start_run();
  Word *node = node_of(goal = hidden == NIL ? follow(goal) : goal);
  if (!is_closed) {
    flc_search.is_open = TRUE;
    if (is_set(name)) flc_search.goal = goal;
    if (hidden != NIL) flc_hide(flc_search.hidden = hidden);
  } else if (is_lazy(goal) && node >= flc_memory.stack_base && !(descriptor_of(node[0]) & DESCRIPTOR_DETERMINISTIC)) {
    goal = flc_thunk_of(&(Entry){goal, node[0], node[1]});
  }
  push_frame(CODE(found), goal);
  flc_result = goal;
  return CODE(normalise);
}

Code flc_start_search(Value name, Value goal) {
  bool is_closed = may_be_suspended(name) && flc_is_closed(goal, name);
  Value hidden = is_set(name) && mode_of(name) != TRIAL ? flc_held_by_both(name, goal, is_closed) : NIL;
  Value resort = name == flc_lazy_set && CODE(thread_done) ? flc_new_resort(flc_lazy_arguments) : NIL;
  flc_lazy_arguments = NIL;
  return start(name, goal, is_closed && hidden == NIL, hidden, resort);
}

Code flc_start_tree(Value goal) { return flc_start_search(flc_newSearch(small(TREE)), goal); }

/* Backtracking has come to the root. */
Code flc_search_done(void) {
  if (flc_has_branches()) return flc_run_next(UNIT);
  if (mode_of(flc_search.name) == GOAL) return flc_backtrack();
  leave();
  return flc_give(exhausted());
}

Code flc_found(void) {
  if (flc_settings.search == SEARCH_PARALLEL && flc_takes_value(flc_running.root, flc_stack[1])) return flc_backtrack();
  Value copy = flc_copy(flc_stack[1], flc_search.name);
  if (wants_one_value(flc_search.name)) {
    leave();
    return flc_give(report(FOUND, copy, NIL));
  }
  flc_undo_to(flc_choice->trail);
  if (flc_choice != flc_running.root) flc_suspend(NULL, false);
  return flc_give(flc_stop(FOUND, copy));
}

/* A trial binds variables of the outside, and a thread that an argument wakes may reach any node. Whether the branch that
 * has asked for an argument has a value of its own for a node that the outside has evaluated to that end. */
static bool has_been_overtaken(const Search *search) {
  if (search->goal == NIL || search->next == NIL) return false;
  for (Value own = AS(Branch, field(search->next, 0))->own; own != NIL; own = AS(Changes, own)->older) {
    const Word *node = node_of(AS(Changes, own)->change.node);
    if (node >= flc_memory.stack_base && is_indirection(node[0])) return true;
  }
  return false;
}

bool flc_is_running(Value name) {
  for (const Running *running = &flc_running; running->root && mode_of(running->search.name) != GOAL;) {
    if (running->search.name == name) return true;
    running = &outside_of(running->root)->running;
  }
  return false;
}

bool flc_has_threads_outside(size_t most) {
  if (flc_has_waited || !CODE(thread_done)) return flc_has_waited;
  for (const Running *running = &flc_running; running->root && mode_of(running->search.name) != GOAL;) {
    const Outside *outside = outside_of(running->root);
    for (Word *frame = flc_first_frame((Word *)(outside + 1)); frame; frame = flc_frame_parent(frame)) {
      if (most-- == 0 || flc_frame_code(frame) == CODE(thread_done) || flc_resort_in(frame) != NIL) return true;
    }
    running = &outside->running;
  }
  return false;
}

Code flc_resume_search(Value rest, Value answer) {
  if (rest == NIL) return flc_give(exhausted());
  Search search = *AS(Search, is_bookmark(node_of(rest)[0]) ? node_of(rest)[3] : rest);
  if (has_been_overtaken(&search)) return start(search.name, search.goal, false, search.hidden, search.resort);
  /* A tree may be looked at from within its own search. */
  if (mode_of(search.name) == TREE && flc_is_running(search.name)) return flc_depends_on_itself();
  answer = follow(answer);
  if (is_bookmark(node_of(rest)[0])) flc_open_bookmark(rest, &search);
  enter();
  flc_search = search;
  size_t hidden = search.hidden == NIL ? 0 : flc_hide(search.hidden);
  if (hidden && is_set(search.name)) flc_note_redoing(hidden);
  if (answer == UNIT) flc_end_late_turn();
  start_run();
  return flc_run_next(answer);
}
