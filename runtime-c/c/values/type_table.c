/* Reads the table that the compiler's `type_table.rs` writes and describes, and instantiates its types. */
#include "services.h"
#include "values/type_table.h"
#include <stdlib.h>

const Type flc_unknown_type = {.kind = TYPE_UNKNOWN};

static void *obstack_chunk_alloc(size_t bytes) {
  void *chunk = malloc(bytes);
  if (!chunk) flc_die("out of memory: a term is too large");
  return chunk;
}
#define obstack_chunk_free free

void flc_start_arena(struct obstack *arena) { obstack_init(arena); }

static Type *new_type(struct obstack *arena, TypeKind kind, size_t number, size_t count) {
  Type *type = obstack_alloc(arena, sizeof *type + count * sizeof *type->arguments);
  *type = (Type){kind, number, count};
  return type;
}

static struct obstack decoded;
static const unsigned char *cursor = flc_type_table;

static size_t read_number(void) {
  size_t number = 0;
  for (int shift = 0;; shift += 7) {
    number |= (size_t)(*cursor & 0x7f) << shift;
    if (*cursor++ < 0x80) return number;
  }
}

static const char *read_name(void) {
  const char *name = (const char *)cursor;
  cursor += strlen(name) + 1;
  return name;
}

static const char **read_names(size_t count) {
  const char **names = obstack_alloc(&decoded, count * sizeof *names);
  for (size_t i = 0; i < count; i++) names[i] = read_name();
  return names;
}

static const Type *read_type(void) {
  TypeKind kind = read_number();
  if (kind != TYPE_DATA && kind != TYPE_PARAMETER) return new_type(&decoded, kind, 0, 0);
  size_t number = read_number();
  Type *type = new_type(&decoded, kind, number, read_number());
  for (size_t i = 0; i < type->count; i++) type->arguments[i] = read_type();
  return type;
}

static Constructor read_constructor(void) {
  Constructor constructor = {.name = read_name()};
  constructor.data_type = read_number();
  constructor.arity = read_number();
  constructor.fields = obstack_alloc(&decoded, constructor.arity * sizeof *constructor.fields);
  for (size_t i = 0; i < constructor.arity; i++) constructor.fields[i] = read_type();
  constructor.notation = read_number();
  if (constructor.notation == NOTATION_INFIX) {
    constructor.precedence = (int)read_number();
    constructor.groups_left = read_number();
  }
  if (constructor.notation == NOTATION_RECORD) constructor.labels = read_names(constructor.arity);
  return constructor;
}

const TypeTable *flc_types(void) {
  static TypeTable table;
  if (table.goal) return &table;
  flc_start_arena(&decoded);
  size_t count = read_number();
  table.modules = read_names(count);
  table.newtypes = obstack_alloc(&decoded, count * sizeof *table.newtypes);
  for (size_t i = 0; i < count; i++) table.newtypes[i] = read_number();
  table.mentioned = read_number();
  count = table.constructor_count = read_number();
  table.constructors = obstack_alloc(&decoded, count * sizeof *table.constructors);
  for (size_t i = 0; i < count; i++) table.constructors[i] = read_constructor();
  table.variable_count = read_number();
  table.variables = read_names(table.variable_count);
  table.goal = read_type();
  return &table;
}

static const Type *substitute(const Type *type, const Type *owner, struct obstack *arena) {
  const Type *head = type;
  size_t given = 0;
  if (type->kind == TYPE_PARAMETER) {
    head = type->number < owner->count ? owner->arguments[type->number] : &flc_unknown_type;
    given = head->count;
  }
  if (head->kind != TYPE_DATA || type->count == 0) return head;

  Type *result = new_type(arena, TYPE_DATA, head->number, given + type->count);
  for (size_t i = 0; i < given; i++) result->arguments[i] = head->arguments[i];
  for (size_t i = 0; i < type->count; i++)
    result->arguments[given + i] = substitute(type->arguments[i], owner, arena);
  return result;
}

const Type *flc_field_type(const Constructor *constructor, size_t index, const Type *owner,
                           struct obstack *arena) {
  bool known = owner->kind == TYPE_DATA && owner->number == constructor->data_type;
  return substitute(constructor->fields[index], known ? owner : &flc_unknown_type, arena);
}
