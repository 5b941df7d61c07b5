/* The reader of terms of any type. `tokens.c` and `parse.c` turn text into items, and `build.c` makes a value of those.
 * Each takes linear time and does not recurse.
 *
 * Nobody says what type the root has, but its constructor tells the types of its fields. So a name is resolved, and a
 * literal checked, only once the term around it is known. */
#pragma once

#include "values/buffer.h"
#include "values/type_table.h"

/* What is left of a ground string. It counts as ending at the cell `end`. */
typedef struct {
  Value rest, end;
} Text;

/* The constructors of all modules that have one name. */
typedef struct {
  const Constructor *const *constructors;
  size_t count;
} Name;

/* A term is its parts and then one item, as in postfix notation. In a record, a label follows each field. */
typedef struct {
  enum { ITEM_INT, ITEM_FLOAT, ITEM_CHAR, ITEM_STRING, ITEM_VARIABLE, ITEM_LIST, ITEM_APPLICATION, ITEM_RECORD, ITEM_LABEL } kind;
  size_t parts;
  union {
    Value literal;
    size_t variable;
    Name name;
    const char *label;
  };
} Item;

typedef struct {
  /* The modules that names are looked for in, in order, and whether any other comes after them. */
  char **modules;
  size_t module_count;
  bool looks_further;
  /* The free variables that no name stands for yet. */
  Value variables;
  Buffer items;
  /* The latest token, zero-terminated. */
  Buffer token;
  struct obstack arena;
} Reader;

enum { END_OF_TEXT = -1 };

static inline int32_t peek(Text text) { return text.rest == text.end ? END_OF_TEXT : (int32_t)immediate_of(field(text.rest, 0)); }
static inline Text after(Text text) { return text.rest == text.end ? text : (Text){field(text.rest, 1), text.end}; }

/* tokens.c. Each skips blanks and comments first, and moves on only if it gives true. */

Text flc_skip_blanks(Text text);
bool flc_take_mark(Text *text, char mark);
/* These two set the reader's token. */
bool flc_take_identifier(Reader *reader, Text *text);
bool flc_take_operator(Reader *reader, Text *text);
/* A number, a character, a string or a variable. */
bool flc_take_literal(Reader *reader, Text *text, Item *item);

/* parse.c: the items of the longest term that the text starts with. */
bool flc_parse_term(Reader *reader, Text *text);

/* build.c */

/* Whether the constructor is of a module that the reader looks in. */
bool flc_is_seen(const Reader *reader, const Constructor *constructor);
/* The constructor of so many fields that a name stands for where a value of some type is wanted, or null. */
const Constructor *flc_resolve(const Reader *reader, Name name, size_t arity, const Type *type);
/* Uses up the items. False if they are ill typed. */
bool flc_build_term(Reader *reader, Value *term);
