/* Finds constructors by name and builds their nodes, for externals and for the library's reader of untyped terms. */
#include "services.h"
#include "values/type_table.h"
#include <stdlib.h>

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

bool flc_is_of_module(const Constructor *constructor, const char *module, size_t length) {
  const char *own = flc_types()->modules[constructor->data_type];
  return strlen(own) == length && strncmp(own, module, length) == 0;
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
