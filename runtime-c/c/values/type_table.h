/* The program's constructors and the goal's type, decoded from `flc_type_table`. */
#pragma once

#include "node.h"
#include <obstack.h>

/* The numbers are those of the table, in which no type is unknown. An opaque one has no literals or constructors. */
typedef enum { TYPE_OPAQUE, TYPE_CHAR, TYPE_DATA, TYPE_PARAMETER, TYPE_INT, TYPE_FLOAT, TYPE_UNKNOWN } TypeKind;
typedef enum { NOTATION_PREFIX, NOTATION_INFIX, NOTATION_RECORD, NOTATION_TUPLE } Notation;

/* The data type or parameter of that number, applied to `count` arguments. */
typedef struct Type {
  TypeKind kind;
  size_t number, count;
  const struct Type *arguments[];
} Type;

typedef struct {
  const char *name;
  size_t data_type, arity;
  const Type **fields;
  Notation notation;
  int precedence;
  bool groups_left;
  const char **labels;
} Constructor;

typedef struct {
  /* For each data type, its module; and 1 + the number of its constructor if it is a newtype, or else 0. */
  const char **modules;
  size_t *newtypes;
  /* So many data types come first, which the rules mention. The rest are there for the reader of terms. */
  size_t mentioned;
  size_t constructor_count;
  Constructor *constructors;
  size_t variable_count;
  const char **variables;
  const Type *goal;
} TypeTable;

/* A type that says nothing of its values. */
extern const Type flc_unknown_type;

/* Decoded at the first call. */
const TypeTable *flc_types(void);

/* construct.c: the constructors of all modules that have this name, and how many they are. */
const Constructor *const *flc_constructors_named(const char *name, size_t *count);

/* construct.c: whether its module's name is this text of a length. */
bool flc_is_of_module(const Constructor *constructor, const char *module, size_t length);

/* construct.c: the constructor over as many fields as it has. That of a newtype adds nothing to its field. */
Value flc_build(const Constructor *constructor, const Value *fields);

/* Starts an arena that ends the program where memory runs out. */
void flc_start_arena(struct obstack *arena);

/* The type of a field in a value of type `owner`. Where that is not the constructor's data type, the
 * parameters are taken as unknown. */
const Type *flc_field_type(const Constructor *constructor, size_t index, const Type *owner,
                           struct obstack *arena);
