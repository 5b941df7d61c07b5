/* The spelling of literals, and the primitives that `show` and `read` use for them. */
#include "services.h"
#include "values/literal.h"
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A float is written without an exponent if its leading digit has one of these powers of ten, or a higher one
 * while the number still has a fraction. */
enum { PLAIN_LOWEST = -4, PLAIN_HIGHEST = 14 };

/* The significant digits of a finite number that is not negative, and the power of ten of the first. */
static int shortest_digits(double x, char digits[LITERAL_MAX], int *exponent) {
  /* Any decimal of DBL_DIG digits survives the trip through a normal double, so fewer need no trial. */
  int count = x < DBL_MIN ? 1 : DBL_DIG;
  for (;; count++) {
    snprintf(digits, LITERAL_MAX, "%#.*e", count - 1, x);
    double nearest = strtod(digits, NULL);
    if (count == DBL_DECIMAL_DIG || nearest == x) break;
    /* Doubles lie further apart above a power of two, so the decimal above may fit where the nearest does not. */
    char *last = &digits[count > 1 ? count : 0];
    if (nearest > x || *last == '9') continue;
    ++*last;
    if (strtod(digits, NULL) == x) break;
  }
  *exponent = atoi(digits + count + 2);
  memmove(digits + 1, digits + 2, (size_t)count - 1);
  while (count > 1 && digits[count - 1] == '0') count--;
  return count;
}

size_t flc_spell_float(double x, char out[LITERAL_MAX]) {
  if (isnan(x)) return (size_t)sprintf(out, "NaN");
  char *end = out;
  if (signbit(x)) *end++ = '-';
  if (isinf(x)) return (size_t)(stpcpy(end, "Infinity") - out);

  char digits[LITERAL_MAX];
  int exponent, count = shortest_digits(fabs(x), digits, &exponent);
  bool plain = exponent >= PLAIN_LOWEST && (exponent <= PLAIN_HIGHEST || count > exponent + 1);
  /* The index of the digit before the point. Zeros stand for the digits outside the significant ones. */
  int units = plain ? exponent : 0;
  for (int i = units < 0 ? units : 0; i < count || i <= units + 1; i++) {
    *end++ = i >= 0 && i < count ? digits[i] : '0';
    if (i == units) *end++ = '.';
  }
  if (!plain) end += sprintf(end, "e%+d", exponent);
  return (size_t)(end - out);
}

size_t flc_spell_character(uint32_t code, char quote, uint32_t next, char out[LITERAL_MAX]) {
  if (code == '\\' || code == (uint32_t)quote) return (size_t)sprintf(out, "\\%c", (int)code);
  if (code >= ' ' && code <= '~') {
    *out = (char)code;
    return 1;
  }
  if (code >= '\a' && code <= '\r') return (size_t)sprintf(out, "\\%c", "abtnvfr"[code - '\a']);
  return (size_t)sprintf(out, "\\%02u%s", code, next >= '0' && next <= '9' ? "\\&" : "");
}

Value flc_showFloatLiteral(double x, Value rest) {
  char text[LITERAL_MAX];
  return flc_string(text, flc_spell_float(x, text), rest);
}

Value flc_showCharLiteral(Value c, Value rest) {
  char text[LITERAL_MAX];
  size_t length = flc_spell_character(immediate_of(c), '\'', 0, text);
  return cons(character('\''), flc_string(text, length, cons(character('\''), rest)));
}

/* The string is ground. */
Value flc_showStringLiteral(Value string, Value rest) {
  Value closing = cons(character('"'), rest), literal = cons(character('"'), closing), last = literal;
  while (string != NIL) {
    uint32_t code = immediate_of(field(string, 0));
    string = field(string, 1);
    char text[LITERAL_MAX];
    size_t length = flc_spell_character(code, '"', string == NIL ? 0 : immediate_of(field(string, 0)), text);
    for (size_t i = 0; i < length; i++) {
      Value cell = cons(character((uint32_t)text[i]), closing);
      node_of(last)[2] = cell;
      last = cell;
    }
  }
  return literal;
}

/* The token is ground, and is a decimal number, `Infinity` or `NaN`. */
double flc_readFloatLiteral(Value token) {
  char *text = flc_text(token, NULL);
  double x = strtod(text, NULL);
  free(text);
  return x;
}
