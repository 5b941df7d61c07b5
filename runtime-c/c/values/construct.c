/* Finds constructors by name, for the library's reader of untyped terms. */
#include "services.h"
#include "values/type_table.h"
#include <stdlib.h>

enum { NO_CONSTRUCTOR = -1, DEFAULT_PRECEDENCE = 9 };

/* The number of the only constructor with a name and arity. That of a newtype is in no term, and does not count. */
static ptrdiff_t find_constructor(Value string, size_t arity) {
  const TypeTable *table = flc_types();
  char *name = flc_text(string, NULL);
  ptrdiff_t found = NO_CONSTRUCTOR;
  size_t matches = 0;
  for (size_t i = 0; i < table->constructor_count; i++) {
    const Constructor *candidate = &table->constructors[i];
    if (candidate->arity != arity || table->newtypes[candidate->data_type] || strcmp(candidate->name, name)) continue;
    found = (ptrdiff_t)i;
    matches++;
  }
  free(name);
  return matches == 1 ? found : NO_CONSTRUCTOR;
}

static Word tag_of(size_t number) {
  const Constructor *all = flc_types()->constructors;
  for (size_t i = number; i-- > 0 && all[i].data_type == all[number].data_type;)
    if (all[i].arity > 0) return TAG_LATER;
  return TAG_FIRST;
}

Value flc_constructTerm(Value name, Value fields) {
  size_t arity = 0;
  for (Value rest = fields; rest != NIL; rest = field(rest, 1)) arity++;
  ptrdiff_t number = find_constructor(name, arity);
  if (number == NO_CONSTRUCTOR) return NIL;
  if (arity == 0) return cons(CONSTANT(number), NIL);

  Word *node = flc_allocate(1 + arity), *next = node;
  *next++ = data_header(LABEL_CONSTRUCTORS + (Word)number, arity);
  for (Value rest = fields; rest != NIL; rest = field(rest, 1)) *next++ = field(rest, 0);
  return cons((Value)node | tag_of((size_t)number), NIL);
}

Value flc_infixPrecedence(Value name) {
  ptrdiff_t number = find_constructor(name, 2);
  const Constructor *found = number == NO_CONSTRUCTOR ? NULL : &flc_types()->constructors[number];
  return small(found && found->notation == NOTATION_INFIX ? found->precedence : DEFAULT_PRECEDENCE);
}
