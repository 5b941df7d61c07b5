/* Between Curry's strings and UTF-8 text. */
#include "services.h"
#include "values/utf8.h"
#include <stdlib.h>

Value flc_string(const char *text, size_t length, Value tail) {
  Value string = tail, *link = &string;
  for (size_t at = 0; at < length;) {
    uint32_t code;
    at += utf8_decode(text + at, length - at, &code);
    *link = cons(character(code), tail);
    link = &node_of(*link)[2];
  }
  return string;
}

char *flc_text(Value string, size_t *length) {
  char unused[UTF8_MAX];
  size_t size = 0;
  for (Value rest = follow(string); rest != NIL; rest = field(rest, 1))
    size += utf8_encode(immediate_of(field(rest, 0)), unused);

  char *text = malloc(size + 1), *end = text;
  if (!text) flc_die("out of memory");
  for (Value rest = follow(string); rest != NIL; rest = field(rest, 1))
    end += utf8_encode(immediate_of(field(rest, 0)), end);
  *end = '\0';
  if (length) *length = size;
  return text;
}
