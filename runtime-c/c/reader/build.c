/* From items to a value. Read backwards, the items give each term before its parts, so its type is handed down. */
#include "reader/reader.h"
#include "services.h"

#include <search.h>

/* `newtype N = N N` has no end. */
enum { MOST_NEWTYPES = 64 };

/* What a place holds until it is filled: the collector takes it for a character, but no text has it. */
#define UNFILLED character(0x110000)

/* A place for a value of a type. In a record it stands for some field, and is the first of them with the record's type. */
typedef struct {
  Value *place;
  const Type *type;
  const Constructor *record;
} Hole;

typedef struct {
  size_t number;
  Value node;
} Variable;

typedef struct {
  Reader *reader;
  Buffer holes;
  /* A search tree of the variables met so far. */
  void *variables;
} Builder;

/* Names ----------------------------------------------------------------------------------------------------- */

#define UNSEEN SIZE_MAX

/* The lower, the sooner a constructor is found. Beyond the listed modules, the types that the program uses come first,
 * and the library's own last. */
static size_t rank(const Reader *reader, const Constructor *constructor) {
  const TypeTable *table = flc_types();
  const char *module = table->modules[constructor->data_type];
  if (constructor->name[0] == '(' || constructor == &table->constructors[CON_CONS]) return 0;
  for (size_t i = 0; i < reader->module_count; i++) {
    if (strcmp(module, reader->modules[i]) == 0) return i;
  }
  if (!reader->looks_further) return UNSEEN;
  bool is_internal = strncmp(module, "Flc.", strlen("Flc.")) == 0, is_newtype = table->newtypes[constructor->data_type];
  return reader->module_count + (is_internal ? 3 : constructor->data_type >= table->mentioned ? 2 : is_newtype);
}

bool flc_is_seen(const Reader *reader, const Constructor *constructor) { return rank(reader, constructor) != UNSEEN; }

const Constructor *flc_resolve(const Reader *reader, Name name, size_t arity, const Type *type) {
  const Constructor *found = NULL;
  size_t best = UNSEEN;
  for (size_t i = 0; i < name.count; i++) {
    const Constructor *constructor = name.constructors[i];
    bool fits = type->kind == TYPE_UNKNOWN || (type->kind == TYPE_DATA && type->number == constructor->data_type);
    if (!fits || constructor->arity != arity) continue;
    size_t own = rank(reader, constructor);
    if (own <= best) found = own < best ? constructor : NULL;
    if (own < best) best = own;
  }
  return found;
}

/* Types ----------------------------------------------------------------------------------------------------- */

static bool is_applied(const Item *item) { return item->kind == ITEM_APPLICATION || item->kind == ITEM_RECORD; }

/* Looks through the newtypes whose constructors the text leaves out, as flc does where it knows no type. */
static const Type *unwrapped(Reader *reader, const Type *type, const Item *item) {
  const TypeTable *table = flc_types();
  for (int fuel = MOST_NEWTYPES; fuel && type->kind == TYPE_DATA && table->newtypes[type->number]; fuel--) {
    if (is_applied(item) && flc_resolve(reader, item->name, item->parts, type)) break;
    type = flc_field_type(&table->constructors[table->newtypes[type->number] - 1], 0, type, &reader->arena);
  }
  return type;
}

static bool may_be(const Type *type, TypeKind kind) { return type->kind == kind || type->kind == TYPE_UNKNOWN; }

/* Null unless the type may be that of a list. */
static const Type *element_of(Reader *reader, const Type *type) {
  const Constructor *cell = &flc_types()->constructors[CON_CONS];
  if (!may_be(type, TYPE_DATA) || (type->kind == TYPE_DATA && type->number != cell->data_type)) return NULL;
  return flc_field_type(cell, 0, type, &reader->arena);
}

/* Filling holes --------------------------------------------------------------------------------------------- */

static void leave_hole(Builder *builder, Hole hole) { buffer_push(&builder->holes, &hole, sizeof hole); }

static int by_number(const void *a, const void *b) {
  size_t x = ((const Variable *)a)->number, y = ((const Variable *)b)->number;
  return (x > y) - (x < y);
}

static bool fill_variable(Builder *builder, Value *place, size_t number) {
  Reader *reader = builder->reader;
  Variable *fresh = obstack_copy(&reader->arena, &((Variable){number, 0}), sizeof *fresh);
  Variable **found = tsearch(fresh, &builder->variables, by_number);
  if (!found) flc_die("out of memory: a term is too large");
  if (*found == fresh) {
    if (reader->variables == NIL) return false;
    fresh->node = field(reader->variables, 0);
    reader->variables = field(reader->variables, 1);
  }
  *place = (*found)->node;
  return true;
}

static bool fill_list(Builder *builder, Value *place, const Type *element, size_t length) {
  if (!element) return false;
  for (*place = NIL; length--; place = &node_of(*place)[2]) {
    *place = cons(UNFILLED, NIL);
    leave_hole(builder, (Hole){&node_of(*place)[1], element, NULL});
  }
  return true;
}

static bool fill_application(Builder *builder, Value *place, const Type *type, const Item *item) {
  Reader *reader = builder->reader;
  const Constructor *constructor = flc_resolve(reader, item->name, item->parts, type);
  bool is_record = item->kind == ITEM_RECORD && item->parts > 0;
  if (!constructor || (is_record && constructor->notation != NOTATION_RECORD)) return false;
  Value unfilled[item->parts + 1];
  for (size_t i = 0; i <= item->parts; i++) unfilled[i] = UNFILLED;
  *place = flc_build(constructor, unfilled);
  Value *fields = flc_types()->newtypes[constructor->data_type] ? place : node_of(*place) + 1;
  for (size_t i = 0; i < item->parts; i++) {
    if (is_record) leave_hole(builder, (Hole){fields, type, constructor});
    else leave_hole(builder, (Hole){fields + i, flc_field_type(constructor, i, type, &reader->arena), NULL});
  }
  return true;
}

static bool fill_field(Builder *builder, Hole hole, const char *label) {
  for (size_t i = 0; i < hole.record->arity; i++) {
    if (strcmp(hole.record->labels[i], label) != 0 || hole.place[i] != UNFILLED) continue;
    leave_hole(builder, (Hole){hole.place + i, flc_field_type(hole.record, i, hole.type, &builder->reader->arena), NULL});
    return true;
  }
  return false;
}

static bool fill_literal(Reader *reader, Value *place, const Type *type, const Item *item) {
  *place = item->literal;
  if (item->kind == ITEM_STRING) {
    const Type *element = element_of(reader, type);
    return element && (item->literal == NIL || may_be(unwrapped(reader, element, item), TYPE_CHAR));
  }
  if (item->kind == ITEM_INT && type->kind == TYPE_FLOAT) {
    *place = boxed_float(is_small(*place) ? (double)small_of(*place) : flc_integer_to_float(*place));
    return true;
  }
  return may_be(type, item->kind == ITEM_INT ? TYPE_INT : item->kind == ITEM_FLOAT ? TYPE_FLOAT : TYPE_CHAR);
}

static bool fill(Builder *builder, Hole hole, const Item *item) {
  if (item->kind == ITEM_LABEL) return fill_field(builder, hole, item->label);
  if (item->kind == ITEM_VARIABLE) return fill_variable(builder, hole.place, item->variable);
  const Type *type = unwrapped(builder->reader, hole.type, item);
  if (item->kind == ITEM_LIST) return fill_list(builder, hole.place, element_of(builder->reader, type), item->parts);
  if (is_applied(item)) return fill_application(builder, hole.place, type, item);
  return fill_literal(builder->reader, hole.place, type, item);
}

static void keep(void *in_arena) { (void)in_arena; }

bool flc_build_term(Reader *reader, Value *term) {
  Builder builder = {.reader = reader};
  leave_hole(&builder, (Hole){term, &flc_unknown_type, NULL});
  bool is_sound = true;
  Item item;
  for (Hole hole; is_sound && buffer_pop(&builder.holes, &hole, sizeof hole);) {
    is_sound = buffer_pop(&reader->items, &item, sizeof item) && fill(&builder, hole, &item);
  }
  tdestroy(builder.variables, keep);
  free(builder.holes.bytes);
  return is_sound;
}
