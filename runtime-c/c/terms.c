/* Looking at terms of any type: for unification, and to take a value out of a search. Nothing here recurses, so
 * depth is no limit. */
#include "memory.h"

/* An unevaluated part counts as near the root if so few nodes come before it. */
#define NEAR 32

typedef enum { NORMAL, OCCURS, UNEVALUATED_NEAR, UNEVALUATED_FAR } Occurrence;

static Words pending;

static bool is_variable(Value v) { return is_lazy(v) && node_of(v)[0] == CODE(variable); }

static bool has_fields(Value v) {
  return is_pointer(v) && is_data(node_of(v)[0]) && label_of(node_of(v)[0]) >= LABEL_CONSTRUCTORS;
}

static Value new_variable(void) {
  Word *variable = flc_allocate(2);
  variable[0] = CODE(variable);
  variable[1] = NIL;
  return (Value)variable;
}

Value flc_same_root(Value a, Value b) {
  if (!is_pointer(a) || !is_pointer(b)) return boolean(a == b);
  Word header = node_of(a)[0];
  if (header != node_of(b)[0]) return FALSE;
  if (is_data(header)) return boolean(label_of(header) >= LABEL_CONSTRUCTORS || a == b);
  if (raw_kind_of(header) == RAW_FLOAT) return boolean(float_of(a) == float_of(b));
  return boolean(memcmp(node_of(a) + 1, node_of(b) + 1, raw_words_of(header) * sizeof(Word)) == 0);
}

Value flc_skeleton(Value v) {
  if (!has_fields(v)) return v;
  size_t fields = fields_of(node_of(v)[0]);
  Word *node = flc_allocate(1 + fields);
  node[0] = node_of(v)[0];
  for (size_t index = 1; index <= fields; index++) node[index] = new_variable();
  return (Value)node | (v & TAG_MASK);
}

/* Walks left to right, as far as the first part that is unevaluated. */
static Occurrence look_through(Value term, Value variable) {
  pending.count = 0;
  append(&pending, term);
  for (size_t seen = 0; pending.count; seen++) {
    Value v = follow(pending.items[--pending.count]);
    if (v == variable) return OCCURS;
    if (is_lazy(v) && node_of(v)[0] == CODE(dormant)) {
      node_of(v)[0] = HEADER_INDIRECTION;
      append(&pending, v);
    } else if (is_lazy(v) && !is_variable(v)) {
      return seen < NEAR ? UNEVALUATED_NEAR : UNEVALUATED_FAR;
    } else if (has_fields(v)) {
      for (size_t index = fields_of(node_of(v)[0]); index > 0; index--) append(&pending, node_of(v)[index]);
    }
  }
  return NORMAL;
}

Value flc_occurrence(Value variable, Value term) {
  return small(is_pointer(term) ? look_through(term, variable) : NORMAL);
}

Value flc_recursLater(Value term, Value position) {
  Word *node = node_of(follow(term));
  size_t index = 1 + (size_t)small_of(position);
  Value variable = follow(node[index]);
  if (!is_variable(variable)) return FALSE;
  while (index < fields_of(node[0])) {
    if (look_through(node[++index], variable) == OCCURS) return TRUE;
  }
  return FALSE;
}

bool flc_is_normal(Value value) { return look_through(value, 0) == NORMAL; }

/* While a term is copied, each node that is done holds the address of its copy in place of its header. */
enum { HEADER_COPIED = 7 };

static Words originals;

static Value copy_node(Value v) {
  v = follow(v);
  Word *node = node_of(v);
  if (!is_pointer(v) || node < flc_memory.stack_base) return v;
  Word header = node[0];
  if ((header & HEADER_MASK) == HEADER_COPIED) return header - HEADER_COPIED + (v & TAG_MASK);
  bool is_shared = is_data(header) ? label_of(header) == LABEL_REFERENCE : !is_code(header) || header == CODE(black_hole);
  if (is_shared) return v;

  size_t words = is_data(header) ? fields_of(header) : words_in(descriptor_of(header));
  size_t values = is_data(header) ? words : values_in(descriptor_of(header));
  Word *copy = flc_allocate(1 + (words ? words : 1));
  memcpy(copy, node, (1 + words) * sizeof(Word));
  if (header == CODE(variable)) copy[1] = NIL;
  bool is_closure = is_data(header) && label_of(header) <= MAX_APPLY;
  for (size_t index = values; index > is_closure; index--) append(&pending, (Word)(copy + index));
  append(&originals, (Word)node);
  node[0] = (Word)copy + HEADER_COPIED;
  return (Word)copy + (v & TAG_MASK);
}

Value flc_copy(Value value) {
  pending.count = 0;
  value = copy_node(value);
  while (pending.count) {
    Value *slot = (Value *)pending.items[--pending.count];
    *slot = copy_node(*slot);
  }
  while (originals.count) {
    Word *node = (Word *)originals.items[--originals.count];
    node[0] = node_of(node[0])[0];
  }
  return value;
}
