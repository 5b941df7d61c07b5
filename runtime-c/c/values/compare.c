/* A total order on the normal forms of one type: that of a derived `Ord`, with unbound variables first.
 *
 * Variables, functions and external values equal only themselves. Their order among each other is that of
 * their addresses, and so may change with a collection. */
#include "services.h"
#include "values/buffer.h"

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

typedef struct {
  Value a, b;
} Pair;

static bool has_fields(Value v) {
  return is_pointer(v) && is_data(node_of(v)[0]) && label_of(node_of(v)[0]) >= LABEL_CONSTRUCTORS;
}

static bool is_raw(Value v, Word kind) { return is_pointer(v) && raw_kind_of(node_of(v)[0]) == kind; }
static bool is_integer(Value v) { return is_small(v) || is_raw(v, RAW_POSITIVE) || is_raw(v, RAW_NEGATIVE); }

/* A constructor's number, a character's code, or else an address. */
static Word rank(Value v) {
  if (has_fields(v)) return label_of(node_of(v)[0]) - LABEL_CONSTRUCTORS;
  return is_pointer(v) ? v : immediate_of(v);
}

static int compare_roots(Value a, Value b) {
  if (is_lazy(a) != is_lazy(b)) return is_lazy(a) ? -1 : 1;
  if (is_integer(a) && is_integer(b)) return (int)flc_integer_compare(a, b);
  if (is_raw(a, RAW_FLOAT) && is_raw(b, RAW_FLOAT)) return ORDER(float_of(a), float_of(b));
  return ORDER(rank(a), rank(b));
}

Value flc_compareTerms(Value a, Value b) {
  Buffer pending = {0};
  Pair next = {follow(a), follow(b)};
  int order;
  while ((order = compare_roots(next.a, next.b)) == 0) {
    if (next.a != next.b && has_fields(next.a) && has_fields(next.b))
      for (size_t i = fields_of(node_of(next.a)[0]); i-- > 0;) {
        Pair fields = {field(next.a, i), field(next.b, i)};
        buffer_push(&pending, &fields, sizeof fields);
      }
    if (!buffer_pop(&pending, &next, sizeof next)) break;
  }
  free(pending.bytes);
  return small(order);
}
