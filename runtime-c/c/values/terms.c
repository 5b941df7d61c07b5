/* Looking at terms of any type: the parts of unification that evaluate nothing. Depth is no limit. */
#include "memory/memory.h"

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

/* How many nodes a walk may look at before it takes the rest for unevaluated. Under `fair` it is bounded, since a term may
 * be cyclic. The term is then normalised, which takes turns, and looked at again. So the bound grows with the fuel that
 * has been spent, and that pays for each walk that meets it. */
static size_t longest_walk(void) { return flc_settings.search == SEARCH_FAIR ? flc_fuel_spent() : SIZE_MAX; }

/* Walks left to right, as far as the first part that is unevaluated. */
static inline Occurrence look_through(Value term, Value variable, size_t most) {
  Value *top = pending.items, *end = top + pending.room;
  for (size_t seen = 0;; seen++) {
    Value v = follow(term);
    if (is_lazy(v)) {
      Word header = node_of(v)[0];
      if (v == variable) return OCCURS;
      if (header != CODE(variable)) {
        if (header != CODE(dormant)) return seen < NEAR ? UNEVALUATED_NEAR : UNEVALUATED_FAR;
        node_of(v)[0] = HEADER_INDIRECTION;
        continue;
      }
    } else if (has_fields(v)) {
      if (most-- == 0) return UNEVALUATED_FAR;
      const Word *node = node_of(v);
      size_t fields = fields_of(node[0]);
      if (__builtin_expect(fields > (size_t)(end - top), false)) {
        size_t waiting = (size_t)(top - pending.items);
        flc_grow(&pending, 2 * (waiting + fields));
        top = pending.items + waiting, end = pending.items + pending.room;
      }
      for (const Word *field = node + fields; field > node + 1; field--) *top++ = *field;
      term = node[1];
      continue;
    }
    if (top == pending.items) return NORMAL;
    term = *--top;
  }
}

Value flc_occurrence(Value variable, Value term) {
  return small(is_pointer(term) ? look_through(term, variable, longest_walk()) : NORMAL);
}

Value flc_recursLater(Value term, Value position) {
  Word *node = node_of(follow(term));
  size_t index = 1 + (size_t)small_of(position);
  Value variable = follow(node[index]);
  if (!is_variable(variable)) return FALSE;
  while (index < fields_of(node[0])) {
    if (look_through(node[++index], variable, longest_walk()) == OCCURS) return TRUE;
  }
  return FALSE;
}

/* While `flc_reaches` runs, each node that it has seen has this header, and its own stands in `seen`. */
enum { HEADER_SEEN = 7 };

Value flc_reaches(Value term, Value variable) {
  static Words seen;
  bool found = false;
  variable = follow(variable);
  pending.count = 0;
  for (append(&pending, term); pending.count && !found;) {
    Value v = follow(pending.items[--pending.count]);
    found = v == variable;
    Word *node = node_of(v);
    if (!is_pointer(v) || node < flc_memory.stack_base) continue;
    Word header = node[0];
    if (header == HEADER_SEEN || header == CODE(variable)) continue;
    if (!is_data(header) && (!is_code(header) || is_hole(header))) continue;
    size_t values = is_data(header) ? fields_of(header) : values_in(descriptor_of(header));
    bool is_closure = is_data(header) && label_of(header) <= MAX_APPLY;
    for (; values > is_closure; values--) append(&pending, node[values]);
    append(&seen, (Word)node);
    append(&seen, header);
    node[0] = HEADER_SEEN;
  }
  for (; seen.count; seen.count -= 2) *(Word *)seen.items[seen.count - 2] = seen.items[seen.count - 1];
  return boolean(found);
}

Value flc_is_normal(Value value) {
  bool is_normal = look_through(value, 0, SIZE_MAX) == NORMAL;
  flc_holds_constants |= !is_normal;
  return boolean(is_normal);
}

/* How far a unification has come. Whatever is left is done in Curry, which may go over some of it again. */
typedef enum { UNIFIED, CLASH, ALL_BUT_LAST_FIELD, UNFINISHED } Progress;

/* How many levels of constructors are unified in one go. */
#define DEPTH 3

static inline Progress bind_at_once(Value variable, Value term) {
  Word *node = node_of(variable);
  Occurrence occurrence = is_lazy(term) || !is_pointer(term) ? NORMAL : look_through(term, variable, longest_walk());
  if (occurrence == OCCURS) return CLASH;
  if (occurrence != NORMAL || node[1] != NIL) return UNFINISHED;
  bool is_old = node < flc_boundary;
  if (is_old) flc_trail(node);
  flc_undisturbed = 0;
  node[0] = is_old ? HEADER_DEPENDENT : HEADER_INDIRECTION;
  node[1] = term;
  return UNIFIED;
}

static Progress unify_fields(const Word *left, const Word *right, int depth);

static inline Progress unify(Value a, Value b, int depth) {
  a = follow(a), b = follow(b);
  if (is_lazy(a) || is_lazy(b)) {
    if ((is_lazy(a) && !is_variable(a)) || (is_lazy(b) && !is_variable(b))) return UNFINISHED;
    return a == b ? UNIFIED : is_lazy(a) ? bind_at_once(a, b) : bind_at_once(b, a);
  }
  if (!has_fields(a)) return flc_same_root(a, b) == TRUE ? UNIFIED : CLASH;
  if (!is_pointer(b) || node_of(a)[0] != node_of(b)[0]) return CLASH;
  return depth ? unify_fields(node_of(a), node_of(b), depth - 1) : UNFINISHED;
}

/* The last field is not gone into, or a long list would be walked again from each of its cells. */
static Progress unify_fields(const Word *left, const Word *right, int depth) {
  size_t last = fields_of(left[0]);
  for (size_t index = 1; index < last; index++) {
    Progress progress = unify(left[index], right[index], depth);
    if (progress != UNIFIED) return progress == CLASH ? CLASH : UNFINISHED;
  }
  Progress progress = unify(left[last], right[last], 0);
  return progress == UNFINISHED ? ALL_BUT_LAST_FIELD : progress;
}

Value flc_unify_at_once(Value a, Value b) { return small(unify(a, b, DEPTH)); }
