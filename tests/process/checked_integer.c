/* The runtime's integers, with the conditions that GMP puts on each call checked. */
#include <assert.h>
#include <gmp.h>

#undef mpn_cmp
#undef mpn_zero_p
#undef mpn_add
#undef mpn_add_1
#undef mpn_sub
#undef mpn_sub_n
#undef mpn_mul
#undef mpn_sqr
#undef mpn_tdiv_qr
#undef mpn_get_str
#undef mpn_set_str

#define APART(a, an, b, bn) ((a) + (an) <= (b) || (b) + (bn) <= (a))
#define CHECKED(condition, name, ...) (assert(condition), __gmpn_##name(__VA_ARGS__))

#define mpn_cmp(a, b, n) CHECKED((n) > 0, cmp, a, b, n)
#define mpn_zero_p(a, n) CHECKED((n) > 0, zero_p, a, n)
#define mpn_add(r, a, an, b, bn) CHECKED((an) >= (bn) && (bn) > 0, add, r, a, an, b, bn)
#define mpn_add_1(r, a, n, b) CHECKED((n) > 0, add_1, r, a, n, b)
#define mpn_sub(r, a, an, b, bn) CHECKED((an) >= (bn) && (bn) > 0, sub, r, a, an, b, bn)
#define mpn_sub_n(r, a, b, n) CHECKED((n) > 0, sub_n, r, a, b, n)
#define mpn_sqr(r, a, n) CHECKED((n) > 0 && APART(r, 2 * (n), a, n), sqr, r, a, n)
#define mpn_mul(r, a, an, b, bn) \
  CHECKED((an) >= (bn) && (bn) > 0 && APART(r, an + bn, a, an) && APART(r, an + bn, b, bn), mul, r, a, an, b, bn)
#define mpn_tdiv_qr(q, r, zero, a, an, b, bn) \
  CHECKED((an) >= (bn) && (bn) > 0 && (b)[bn - 1] && APART(q, an - bn + 1, r, bn), tdiv_qr, q, r, zero, a, an, b, bn)
#define mpn_get_str(text, base, a, n) CHECKED((n) > 0 && (a)[n - 1], get_str, text, base, a, n)
#define mpn_set_str(r, text, n, base) CHECKED((n) > 0 && (text)[0], set_str, r, text, n, base)

#include "values/integer.c"

/* Generated code keeps most operations on two small numbers to itself. */
__attribute__((constructor)) static void compute_with_zeros(void) {
  Value zero = small(0);
  assert(flc_integer_compare(zero, zero) == 0 && flc_integer_multiply(zero, zero) == zero);
  assert(flc_integer_add(zero, zero) == zero && flc_integer_subtract(zero, zero) == zero);
}
