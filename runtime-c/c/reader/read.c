/* The primitive of `Flc.Term` that reads. */
#include "reader/reader.h"
#include "services.h"

static void list_modules(Reader *reader, Value modules) {
  for (Value rest = modules; rest != NIL; rest = field(rest, 1)) reader->module_count++;
  char **next = reader->modules = obstack_alloc(&reader->arena, reader->module_count * sizeof *next);
  for (Value rest = modules; rest != NIL; rest = field(rest, 1)) *next++ = flc_text(field(rest, 0), NULL);
}

Value flc_readTerm(Value modules, Value looks_further, Value variables, Value string) {
  Reader reader = {.looks_further = follow(looks_further) == TRUE, .variables = follow(variables)};
  flc_start_arena(&reader.arena);
  list_modules(&reader, follow(modules));
  Text text = {follow(string), NIL};
  int32_t first = peek(flc_skip_blanks(text));
  Value term;
  bool is_read = flc_parse_term(&reader, &text) && flc_build_term(&reader, &term);
  /* As in PAKCS, the blanks after a bare number or application go with it. */
  bool is_enclosed = first == '(' || first == '[' || first == '"' || first == '\'';
  if (!reader.looks_further && !is_enclosed) text = flc_skip_blanks(text);
  while (reader.module_count) free(reader.modules[--reader.module_count]);
  obstack_free(&reader.arena, NULL);
  free(reader.items.bytes);
  free(reader.token.bytes);
  return is_read ? cons(pair(term, text.rest), NIL) : NIL;
}
