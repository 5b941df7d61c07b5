/* Finds constructors by name and builds their nodes, for externals and for the library's reader of untyped terms. */
#include "services.h"
#include "values/type_table.h"
#include <stdlib.h>

enum { DEFAULT_PRECEDENCE = 9 };

static int by_name(const void *a, const void *b) {
  return strcmp((*(const Constructor *const *)a)->name, (*(const Constructor *const *)b)->name);
}

const Constructor *const *flc_constructors_named(const char *name, size_t *count) {
  static const Constructor **sorted;
  size_t all = flc_types()->constructor_count;
  if (!sorted) {
    if (!(sorted = calloc(all, sizeof *sorted))) flc_die("out of memory");
    for (size_t i = 0; i < all; i++) sorted[i] = &flc_types()->constructors[i];
    qsort(sorted, all, sizeof *sorted, by_name);
  }
  const Constructor *key = &(Constructor){.name = name}, **first = bsearch(&key, sorted, all, sizeof *sorted, by_name);
  while (first && first > sorted && by_name(first - 1, &key) == 0) first--;
  for (*count = 0; first && first + *count < sorted + all && by_name(first + *count, &key) == 0;) ++*count;
  return first;
}

static Word tag_of(const Constructor *constructor) {
  for (const Constructor *other = constructor; other > flc_types()->constructors;) {
    if ((--other)->data_type != constructor->data_type) break;
    if (other->arity > 0) return TAG_LATER;
  }
  return TAG_FIRST;
}

Value flc_build(const Constructor *constructor, const Value *fields) {
  Word number = (Word)(constructor - flc_types()->constructors);
  if (flc_types()->newtypes[constructor->data_type]) return fields[0];
  if (constructor->arity == 0) return CONSTANT(number);
  Word *node = flc_allocate(1 + constructor->arity);
  node[0] = data_header(LABEL_CONSTRUCTORS + number, constructor->arity);
  memcpy(node + 1, fields, constructor->arity * sizeof *fields);
  return (Value)node | tag_of(constructor);
}

/* The only constructor with a name and arity, or null. That of a newtype is in no term, and does not count. */
static const Constructor *find_constructor(Value string, size_t arity) {
  char *name = flc_text(string, NULL);
  size_t count, matches = 0;
  const Constructor *const *named = flc_constructors_named(name, &count), *found = NULL;
  free(name);
  for (size_t i = 0; i < count; i++) {
    if (named[i]->arity != arity || flc_types()->newtypes[named[i]->data_type]) continue;
    found = named[i];
    matches++;
  }
  return matches == 1 ? found : NULL;
}

Value flc_constructTerm(Value name, Value list) {
  size_t arity = 0;
  for (Value rest = follow(list); rest != NIL; rest = field(rest, 1)) arity++;
  const Constructor *constructor = find_constructor(name, arity);
  if (!constructor) return NIL;
  Value fields[arity + 1], *next = fields;
  for (Value rest = follow(list); rest != NIL; rest = field(rest, 1)) *next++ = field(rest, 0);
  return cons(flc_build(constructor, fields), NIL);
}

Value flc_infixPrecedence(Value name) {
  const Constructor *found = find_constructor(name, 2);
  return small(found && found->notation == NOTATION_INFIX ? found->precedence : DEFAULT_PRECEDENCE);
}
