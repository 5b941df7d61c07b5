/* Searches that stop and go on: encapsulated search, and the breadth-first and fair strategies.
 *
 * Both rest on one idea. All that has happened since some choice point is the frames above it and the changes on
 * the trail. These are moved to the heap as a *branch*, and the changes undone; later they are put back above
 * another choice point. A branch is never changed by that, so it can be resumed more than once. */
#include "memory/memory.h"

/* Calls between two turns of a fair search. */
#define QUANTUM 20000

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

int64_t flc_fuel = QUANTUM;
/* The front of the queue, and its back in reverse. */
Value flc_tasks[2] = {NIL, NIL};

static size_t change_count(const Branch *branch) {
  return ((1 + raw_words_of(branch->header)) * sizeof(Word) - sizeof(Branch)) / sizeof(Change);
}

/* A branch of the frames from `top` to the root, with room for the changes below `trail_top`. */
static Branch *new_branch(Choice *root, Word *top, Choice *newest, const Entry *trail_top) {
  size_t words = (size_t)((Word *)root - top);
  Word *frames = flc_allocate(1 + words), *next = frames + 1;
  frames[0] = raw_header(RAW_FRAMES, words);
  for (Word *frame = top; frame != (Word *)root; frame = flc_frame_end(frame)) next = flc_copy_frame(next, frame);

  size_t size = (sizeof(Branch) + (size_t)(trail_top - root->trail) * sizeof(Change)) / sizeof(Word);
  Branch *branch = (Branch *)flc_allocate(size);
  *branch = (Branch){raw_header(RAW_VALUES, size - 1), (Value)frames | TAG_FIRST, root, root->trail, newest};
  return branch;
}

static void undo_into(Branch *branch) {
  while (flc_trail_top > branch->trail) {
    Entry *entry = flc_trail_top - 1;
    Word *node = entry_node(entry);
    branch->changes[entry - branch->trail] = (Change){(Value)node | TAG_FIRST, node[0], second_is_value(node[0]) ? node[1] : NIL};
    flc_undo_to(entry);
  }
}

/* Puts a branch back above the newest choice point. With `for_good`, its changes are never undone again. */
static void resume(const Branch *branch, bool for_good) {
  Choice *root = flc_choice;
  ptrdiff_t moved = (Word *)root - (Word *)branch->root;
  const Word *frames = node_of(branch->frames);
  flc_stack -= raw_words_of(frames[0]);
  memcpy(flc_stack, frames + 1, raw_words_of(frames[0]) * sizeof(Word));
  for (Word *frame = flc_stack; frame != (Word *)root; frame = flc_frame_end(frame)) {
    if (frame[0] == CODE(underflow)) frame[1] = (Word)((Word *)frame[1] + moved);
  }
  flc_choice = (Choice *)((Word *)branch->newest + moved);
  for (Choice *choice = flc_choice; choice != root; choice = choice->older) {
    choice->older = (Choice *)((Word *)choice->older + moved);
    choice->parent += moved;
    choice->trail = root->trail + (choice->trail - branch->trail);
    choice->boundary = flc_heap;
  }
  /* What the oldest choice point in the branch does not undo, nothing has to. */
  size_t settled = 0;
  if (for_good) {
    settled = change_count(branch);
    for (Choice *choice = flc_choice; choice != root; choice = choice->older) settled = (size_t)(choice->trail - root->trail);
    for (Choice *choice = flc_choice; choice != root; choice = choice->older) choice->trail -= settled;
  }
  for (size_t index = 0; index < change_count(branch); index++) {
    const Change *change = &branch->changes[index];
    Word *node = node_of(change->node);
    if (index >= settled) flc_trail(node);
    if (index < settled && node < flc_young) flc_remember(node);
    node[0] = index < settled && change->header == HEADER_DEPENDENT ? HEADER_INDIRECTION : change->header;
    node[1] = change->second;
  }
}

/* An encapsulated search is a choice point that ends it, below a frame that takes its values. It gives no pair,
 * or one of a value and the branch that finds the others. */

Code flc_start_search(Value node, Value resumable) {
  flc_push_choice(CODE(search_done));
  push(resumable);
  push(CODE(found));
  return flc_evaluate(node);
}

Code flc_search_done(void) {
  flc_stack = flc_frame_end(flc_stack);
  return flc_give(NIL);
}

Code flc_found(Value value) {
  Choice *root = flc_choice;
  while (root->code != CODE(search_done)) root = root->older;
  Value copy = flc_copy(value), rest = NIL;
  if (flc_stack[1] == TRUE && flc_choice != root) {
    Branch *branch = new_branch(root, (Word *)flc_choice, flc_choice, flc_trail_top);
    undo_into(branch);
    rest = (Value)branch | TAG_FIRST;
  }
  flc_cut_to(root);
  flc_stack = flc_frame_end(flc_stack);
  return flc_give(cons(pair(copy, rest), NIL));
}

Code flc_resume_search(Value rest) {
  if (rest == NIL) return flc_give(NIL);
  flc_push_choice(CODE(search_done));
  resume((const Branch *)node_of(rest), false);
  return flc_backtrack();
}

/* The other strategies keep a queue of branches, above a choice point that starts the next. A branch gives way at
 * each choice, or when its fuel is spent, and its oldest alternative then becomes a branch of its own. */

static void enqueue(Branch *branch) { flc_tasks[1] = cons((Value)branch | TAG_FIRST, flc_tasks[1]); }

static bool queue_is_empty(void) { return flc_tasks[0] == NIL && flc_tasks[1] == NIL; }

Code flc_yield(void) {
  flc_fuel = QUANTUM;
  Choice *root = flc_choice, *oldest = NULL, **link = NULL;
  if (flc_settings.search == SEARCH_BFS && root->older->code != CODE(next_task)) return flc_give(UNIT);
  for (; root->code != CODE(next_task); root = root->older) {
    link = oldest ? &oldest->older : &flc_choice;
    oldest = root;
  }
  bool splits = oldest && oldest->code != CODE(search_done) && oldest->code != CODE(try_failed);
  if (!splits && queue_is_empty()) return flc_give(UNIT);

  Branch *alternative = splits ? new_branch(root, (Word *)oldest, oldest, oldest->trail) : NULL;
  if (splits) *link = root;
  Branch *current = new_branch(root, flc_stack, flc_choice, flc_trail_top);
  undo_into(current);
  enqueue(current);
  if (splits) {
    memcpy(alternative->changes, current->changes, change_count(alternative) * sizeof(Change));
    enqueue(alternative);
  }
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
  resume(branch, queue_is_empty());
  flc_fuel = QUANTUM;
  return flc_stack == (Word *)flc_choice ? flc_backtrack() : flc_give(UNIT);
}
