/* The thunks and variables that both a set's function and its arguments hold. Their choices, failures and bindings belong
 * outside, however the set comes to them. So while it runs, each is hidden behind an argument node. */
#include "search/reach.h"
#include "search/search.h"

/* While a walk lasts, these stand for the headers of the nodes that it has seen, and of those that it looks for. */
enum { HEADER_SEEN = 7, HEADER_SOUGHT = 15 };
/* How many of the function's nodes are looked at in any case, and how many more for each node of the arguments. */
enum { FIRST_LOOK = 1024, LOOK_FOR_A_NODE = 16 };
/* Nearly any lazy data may fail. So a thunk that can do no more than that is noticed only among the first nodes of a walk. */
enum { NEAR = 256, NEAR_IF_CLOSED = 24 };

/* What a walk has found: the nodes that may choose or be bound, those that may only fail, those that were sought, and
 * the parts behind the set's argument nodes. */
static Words choosing, failing, sought, parts;
static Words pending, headers;

static void mark(Word *node, Word mark) {
  append(&headers, (Word)node);
  append(&headers, node[0]);
  node[0] = mark;
}

static bool cannot_choose(Word header) {
  return header == CODE(sure_hole) || (is_code(header) && descriptor_of(header) & DESCRIPTOR_DETERMINISTIC);
}

static bool may_only_fail(Word header) { return cannot_choose(header) && !(descriptor_of(header) & DESCRIPTOR_TOTAL); }

/* Lists a node where it belongs, and gives how many of its values lead on. */
static size_t visit(Word *node, Value set, bool is_near) {
  Word header = node[0];
  if (header == HEADER_SOUGHT) return append(&sought, (Word)node), 0;
  if (is_bookmark(header)) return fields_of(header);
  if (is_data(header)) return is_reference(header) || label_of(header) == LABEL_INTERNAL ? 0 : fields_of(header);
  if (!is_code(header)) {
    if (is_near && header == HEADER_DEPENDENT && is_lazy(node[1]) && may_only_fail(node_of(node[1])[0])) append(&failing, (Word)node);
    return is_indirection(header);
  }
  if (header == CODE(argument) && node[2] == set) return append(&parts, node[1]), 0;
  if (header == CODE(argument) && !flc_is_running(node[2])) return 1;
  if (cannot_choose(header)) {
    if (!is_near || !may_only_fail(header)) return 0;
    append(&failing, (Word)node);
  } else if (is_hole(header) || header == CODE(abandoned) || (header == CODE(variable) && !CODE(watching))) {
    return 0;
  } else {
    append(&choosing, (Word)node);
  }
  return header == CODE(variable) || header == CODE(argument) ? 0 : values_in(descriptor_of(header));
}

static bool is_half_read_set(const Word *node) {
  return node[0] == raw_header(RAW_VALUES, sizeof(Search) / sizeof(Word) - 1) && is_set(((const Search *)node)->name);
}

/* Such a set holds the parts of its arguments that it may still demand. Its other nodes are its own affair. Gives false if
 * those are more than `most`. */
static bool add_arguments_of(const Search *search, size_t most) {
  static Words nodes;
  flc_walk_from(&(Value){(Value)search | TAG_FIRST}, 1);
  bool is_complete = flc_walk(most, true);
  flc_list_reached(CODE(argument), &nodes);
  flc_end_walk();
  while (nodes.count) {
    Value part = flc_outside((const Word *)nodes.items[--nodes.count], search->name);
    if (part) append(&pending, part);
  }
  return is_complete;
}

/* Walks breadth first from the pending values over at most `most` nodes, and gives how many they were. */
static size_t walk(size_t most, Value set) {
  size_t seen = 0;
  choosing.count = failing.count = sought.count = 0;
  for (size_t next = 0; next < pending.count && seen < most; next++) {
    Value v = pending.items[next];
    /* These do not count, since the collector may have removed them. */
    while (is_lazy(v) && node_of(v)[0] == HEADER_INDIRECTION) v = node_of(v)[1];
    Word *node = node_of(v);
    if (!is_pointer(v) || node < flc_memory.stack_base || node >= flc_memory.nursery.end || node[0] == HEADER_SEEN) continue;
    size_t values = visit(node, set, seen++ < NEAR);
    if (CODE(argument) && is_half_read_set(node) && !add_arguments_of((const Search *)node, most - seen)) seen = most;
    for (size_t index = 1; index <= values; index++) append(&pending, node[index]);
    mark(node, HEADER_SEEN);
  }
  pending.count = 0;
  for (; headers.count; headers.count -= 2) *(Word *)headers.items[headers.count - 2] = headers.items[headers.count - 1];
  return seen;
}

/* What a hidden node's argument node stands for. A thunk that cannot choose moves to a node that is not hidden, where one
 * evaluation still serves the set and all branches outside. */
static Value part_behind(Word *node) {
  if (is_code(node[0]) && descriptor_of(node[0]) & DESCRIPTOR_DETERMINISTIC) {
    set_field(node, node + 1, flc_thunk_of(&(Entry){(Word)node, node[0], node[1]}));
    node[0] = HEADER_DEPENDENT;
  }
  return node[0] == HEADER_DEPENDENT ? node[1] : (Value)node;
}

static Value hidden_behind_arguments(const Words *nodes, Value set) {
  Value hidden = NIL;
  for (size_t index = 0; index < nodes->count; index++) {
    Word *node = (Word *)nodes->items[index];
    hidden = NEW(Changes, {(Value)node | TAG_FIRST, HEADER_DEPENDENT, flc_new_argument(set, part_behind(node))}, hidden);
  }
  return hidden == NIL ? NIL : flc_keep_hideable(hidden);
}

/* Whether the goal is a thunk that holds only argument nodes of the set, and what lies outside the heap. */
static bool holds_only_arguments(Value goal, Value set) {
  const Word *node = node_of(goal);
  if (!is_lazy(goal) || !is_code(node[0]) || node[0] == CODE(variable)) return false;
  bool holds_any = false;
  for (size_t index = values_in(descriptor_of(node[0])); index; index--) {
    const Word *held = node_of(node[index]);
    if (!is_pointer(node[index]) || held < flc_memory.stack_base) continue;
    if (held[0] != CODE(argument) || held[2] != set) return false;
    holds_any = true;
  }
  return holds_any;
}

/* A function that holds far more than the arguments is not walked to its end, but taken to hold all that may choose in them. */
Value flc_overlap(Value set, Value goal, Value arguments, bool is_closed) {
  static Words held;
  if (holds_only_arguments(goal = follow(goal), set)) return NIL;
  parts.count = held.count = 0;
  append(&pending, goal);
  bool is_cut_short = walk(is_closed ? NEAR_IF_CLOSED : FIRST_LOOK, set) == FIRST_LOOK;
  /* A goal that holds an argument node is a thunk of the set's own. */
  size_t own = parts.count && choosing.count && choosing.items[0] == goal;
  bool may_choose = is_cut_short || choosing.count > own;
  if (!may_choose && failing.count == 0) return NIL;

  for (; arguments != NIL; arguments = field(arguments, 1)) append(&pending, node_of(arguments)[1]);
  while (parts.count) append(&pending, parts.items[--parts.count]);
  size_t size = walk(may_choose ? SIZE_MAX : NEAR, set);
  if (choosing.count + failing.count == 0) return NIL;

  for (size_t index = 0; index < choosing.count; index++) append(&held, choosing.items[index]);
  for (size_t index = 0; index < held.count; index++) mark((Word *)held.items[index], HEADER_SOUGHT);
  for (size_t index = 0; index < failing.count; index++) mark((Word *)failing.items[index], HEADER_SOUGHT);
  append(&pending, goal);
  size_t most = may_choose ? FIRST_LOOK + LOOK_FOR_A_NODE * size : NEAR_IF_CLOSED;
  return hidden_behind_arguments(walk(most, set) < most || !may_choose ? &sought : &held, set);
}
