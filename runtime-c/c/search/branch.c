/* Taking a branch off the stack and the trail, and putting it back. */
#include "search/branch.h"

Branch *flc_new_branch(Choice *root, Word *top, Choice *newest, const Entry *trail_top) {
  size_t words = (size_t)((Word *)root - top);
  Word *frames = flc_allocate(1 + words), *next = frames + 1;
  frames[0] = raw_header(RAW_FRAMES, words);
  for (Word *frame = top; frame != (Word *)root; frame = flc_frame_end(frame)) next = flc_copy_frame(next, frame);

  size_t size = (sizeof(Branch) + (size_t)(trail_top - root->trail) * sizeof(Change)) / sizeof(Word);
  Branch *branch = (Branch *)flc_allocate(size);
  *branch = (Branch){raw_header(RAW_VALUES, size - 1), (Value)frames | TAG_FIRST, root, root->trail, newest};
  return branch;
}

static Word *new_thunk(Code code, Value second, const Word *node) {
  size_t words = words_in(descriptor_of(code));
  Word *copy = flc_allocate(1 + (words ? words : 1));
  copy[0] = code;
  copy[1] = second;
  if (words > 1) memcpy(copy + 2, node + 2, (words - 1) * sizeof(Word));
  return copy;
}

Word *flc_thunk_of(const Entry *entry) { return new_thunk(entry->header, entry->second, entry_node(entry)); }

/* A thunk of which a branch has a value of its own is *contested*. No other value of it may be kept for all branches,
 * nor anything that is made of one, since two values would hold two copies of each choice that is left in them. So
 * it only holds its original, tagged so that the collector leaves that a thunk, and each branch evaluates a copy. */
static void contest(const Entry *entry) {
  Word *node = entry_node(entry);
  if (!restores_thunk(entry) || entry->header == CODE(contested) || node < flc_memory.stack_base) return;
  node[1] = (Value)flc_thunk_of(entry) | TAG_FIRST;
  node[0] = CODE(contested);
  if (node < flc_young) flc_remember(node);
}

Code flc_contested(Value thunk) {
  Word *node = node_of(thunk);
  const Word *original = node_of(node[1]);
  flc_trail(node);
  node[0] = HEADER_DEPENDENT;
  node[1] = (Value)new_thunk(original[0], original[1], original);
  return flc_evaluate(node[1]);
}

void flc_undo_into(Branch *branch) {
  while (flc_trail_top > branch->trail) {
    Entry *entry = flc_trail_top - 1;
    Word *node = entry_node(entry);
    branch->changes[entry - branch->trail] = (Change){(Value)node | TAG_FIRST, node[0], second_is_value(node[0]) ? node[1] : NIL};
    flc_undo_to(entry);
    contest(entry);
  }
}

void flc_resume_branch(const Branch *branch, bool for_good) {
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
    choice->trail = flc_trail_top + (choice->trail - branch->trail);
    choice->boundary = flc_heap;
  }
  /* What the oldest choice point in the branch does not undo, nothing has to. */
  size_t settled = 0;
  if (for_good) {
    settled = change_count(branch);
    for (Choice *choice = flc_choice; choice != root; choice = choice->older) settled = (size_t)(choice->trail - flc_trail_top);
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
