/* From text to items, for the notation of `show` and for the prefix notation of PAKCS.
 *
 *     term    = operand {operator operand}
 *     operand = name {atom} | name "{" label "=" term, ... "}" | atom
 *     atom    = name | literal | "(" term, ... ")" | "[" term, ... "]"
 *
 * Open brackets, and operators that lack their right side, wait on stacks. */
#include "reader/reader.h"

enum { DEFAULT_PRECEDENCE = 9 };

/* What the parser looks for next. */
typedef enum { OPERAND, ARGUMENT, OPERATOR, FINISHED, STUCK } State;

/* The inside of a pair of brackets, or the whole text. */
typedef struct {
  /* Zero for the whole text. */
  char closing;
  /* How many terms are complete. */
  size_t terms;
  /* Where its operators start on their stack. */
  size_t operators;
  /* The constructor that is getting its arguments, if it has a count, and how many it has. */
  Name head;
  size_t arguments;
  /* The constructor of a record, and the label of the present field. */
  Name record;
  const char *label;
} Group;

typedef struct {
  Name name;
  int precedence;
} Operator;

typedef struct {
  Reader *reader;
  Text text;
  Group group;
  Buffer outer_groups, operators;
  /* The latest cell before which the whole term could have ended, or 0. */
  Value possible_end;
} Parser;

static void emit(Parser *parser, Item item) { buffer_push(&parser->reader->items, &item, sizeof item); }

static void note_possible_end(Parser *parser) {
  if (!parser->group.closing) parser->possible_end = parser->text.rest;
}

/* Names ----------------------------------------------------------------------------------------------------- */

static Name named(const char *spelling) {
  Name name;
  name.constructors = flc_constructors_named(spelling, &name.count);
  return name;
}

static bool takes_between(const Parser *parser, Name name, size_t least, size_t most) {
  for (size_t i = 0; i < name.count; i++) {
    const Constructor *constructor = name.constructors[i];
    if (constructor->arity >= least && constructor->arity <= most && flc_is_seen(parser->reader, constructor)) return true;
  }
  return false;
}

static bool takes(const Parser *parser, Name name, size_t arity) { return takes_between(parser, name, arity, arity); }

/* An identifier, or an operator in parentheses. */
static bool take_word(Reader *reader, Text *text) {
  if (flc_take_identifier(reader, text)) return true;
  Text at = *text;
  if (!flc_take_mark(&at, '(') || !flc_take_operator(reader, &at) || !flc_take_mark(&at, ')')) return false;
  *text = at;
  return true;
}

/* Takes the rest of a qualified name, whose first part is the latest token. It leaves what names no constructor. */
static void take_qualified(Reader *reader, Text *text, Name *name) {
  Text at = *text;
  while (peek(at) == '.') {
    obstack_grow(&reader->arena, reader->token.bytes, reader->token.length - 1);
    obstack_1grow(&reader->arena, '.');
    at = after(at);
    if (flc_skip_blanks(at).rest != at.rest || !(flc_take_identifier(reader, &at) || flc_take_operator(reader, &at))) break;
  }
  size_t length = obstack_object_size(&reader->arena) - 1;
  const char *qualifier = obstack_finish(&reader->arena);
  Name all = named(reader->token.bytes);
  for (size_t i = 0; i < all.count; i++) {
    if (!flc_is_of_module(all.constructors[i], qualifier, length)) continue;
    *name = (Name){all.constructors + i, 1};
    *text = at;
  }
}

/* Moves on to `end` if the latest token is the name of a constructor, or beyond if it is that of a module. */
static bool accept_name(Parser *parser, Text end, Name *name) {
  *name = named(parser->reader->token.bytes);
  if (peek(end) == '.') take_qualified(parser->reader, &end, name);
  if (name->count) parser->text = end;
  return name->count;
}

/* PAKCS writes an operator before its arguments without parentheses. */
static bool take_name(Parser *parser, bool is_head, Name *name) {
  Text at = parser->text;
  return (take_word(parser->reader, &at) || (is_head && flc_take_operator(parser->reader, &at))) && accept_name(parser, at, name);
}

static bool take_infix(Parser *parser, Name *name) {
  Text at = parser->text;
  bool is_there = flc_take_mark(&at, '`') ? flc_take_identifier(parser->reader, &at) && flc_take_mark(&at, '`')
                                          : flc_take_operator(parser->reader, &at);
  return is_there && accept_name(parser, at, name);
}

static Name tuple(Parser *parser, size_t size) {
  Buffer *token = &parser->reader->token;
  token->length = 0;
  buffer_push(token, "(", 1);
  for (size_t i = 1; i < size; i++) buffer_push(token, ",", 1);
  buffer_push(token, ")", sizeof ")");
  return named(token->bytes);
}

/* Groups ---------------------------------------------------------------------------------------------------- */

static State after_atom(Parser *parser) {
  if (!parser->group.head.count) return OPERATOR;
  parser->group.arguments++;
  return ARGUMENT;
}

static State start_term(Parser *parser) {
  Reader *reader = parser->reader;
  if (parser->group.closing != '}') return OPERAND;
  if (!take_word(reader, &parser->text) || !flc_take_mark(&parser->text, '=')) return STUCK;
  parser->group.label = obstack_copy(&reader->arena, reader->token.bytes, (int)reader->token.length);
  return OPERAND;
}

static State close_group(Parser *parser) {
  Group group = parser->group;
  buffer_pop(&parser->outer_groups, &parser->group, sizeof group);
  if (group.closing == ']') {
    emit(parser, (Item){ITEM_LIST, .parts = group.terms});
  } else if (group.closing == '}' || group.terms != 1) {
    Name name = group.closing == '}' ? group.record : tuple(parser, group.terms);
    if (!takes(parser, name, group.terms)) return STUCK;
    emit(parser, (Item){group.closing == '}' ? ITEM_RECORD : ITEM_APPLICATION, group.terms, .name = name});
  }
  return after_atom(parser);
}

static State open_group(Parser *parser, char closing, Name record) {
  buffer_push(&parser->outer_groups, &parser->group, sizeof parser->group);
  parser->group = (Group){closing, .operators = parser->operators.length, .record = record};
  return flc_take_mark(&parser->text, closing) ? close_group(parser) : start_term(parser);
}

static State end_term(Parser *parser) {
  Group *group = &parser->group;
  if (!group->closing) return FINISHED;
  if (group->closing == '}') emit(parser, (Item){ITEM_LABEL, .label = group->label});
  group->terms++;
  if (flc_take_mark(&parser->text, ',')) return start_term(parser);
  return flc_take_mark(&parser->text, group->closing) ? close_group(parser) : STUCK;
}

/* The states ------------------------------------------------------------------------------------------------ */

/* Starts an atom that is no name. Tells whether there is one. */
static bool start_atom(Parser *parser, State *next) {
  Item literal;
  if (flc_take_mark(&parser->text, '(')) {
    *next = open_group(parser, ')', (Name){0});
  } else if (flc_take_mark(&parser->text, '[')) {
    *next = open_group(parser, ']', (Name){0});
  } else if (flc_take_literal(parser->reader, &parser->text, &literal)) {
    emit(parser, literal);
    *next = after_atom(parser);
  } else {
    return false;
  }
  return true;
}

static State operand(Parser *parser) {
  Name name;
  State next;
  if (!take_name(parser, true, &name)) return start_atom(parser, &next) ? next : STUCK;
  if (flc_take_mark(&parser->text, '{')) return open_group(parser, '}', name);
  parser->group.head = name;
  parser->group.arguments = 0;
  return ARGUMENT;
}

static State argument(Parser *parser) {
  Name head = parser->group.head, name;
  size_t count = parser->group.arguments;
  if (takes(parser, head, count)) note_possible_end(parser);
  if (takes_between(parser, head, count + 1, SIZE_MAX)) {
    State next;
    if (take_name(parser, false, &name)) {
      emit(parser, (Item){ITEM_APPLICATION, 0, .name = name});
      return takes(parser, name, 0) ? after_atom(parser) : STUCK;
    }
    if (start_atom(parser, &next)) return next;
  }
  parser->group.head = (Name){0};
  emit(parser, (Item){ITEM_APPLICATION, count, .name = head});
  return takes(parser, head, count) ? OPERATOR : STUCK;
}

/* Applies the group's operators that bind more tightly than this. */
static void reduce(Parser *parser, int precedence) {
  for (Operator last; parser->operators.length > parser->group.operators;) {
    buffer_pop(&parser->operators, &last, sizeof last);
    if (last.precedence <= precedence) return buffer_push(&parser->operators, &last, sizeof last);
    emit(parser, (Item){ITEM_APPLICATION, 2, .name = last.name});
  }
}

static State operator(Parser *parser) {
  note_possible_end(parser);
  Operator next;
  if (!take_infix(parser, &next.name)) {
    reduce(parser, -1);
    return end_term(parser);
  }
  if (!takes(parser, next.name, 2)) return STUCK;
  const Constructor *likely = flc_resolve(parser->reader, next.name, 2, &flc_unknown_type);
  bool has_fixity = likely && likely->notation == NOTATION_INFIX;
  next.precedence = has_fixity ? likely->precedence : DEFAULT_PRECEDENCE;
  reduce(parser, !has_fixity || likely->groups_left ? next.precedence - 1 : next.precedence);
  buffer_push(&parser->operators, &next, sizeof next);
  return OPERAND;
}

static bool run(Parser *parser) {
  parser->reader->items.length = 0;
  State state = OPERAND;
  while (state != FINISHED && state != STUCK) state = (state == OPERAND ? operand : state == ARGUMENT ? argument : operator)(parser);
  free(parser->outer_groups.bytes);
  free(parser->operators.bytes);
  return state == FINISHED;
}

/* What only looked like more of the term is left out of a second try. */
bool flc_parse_term(Reader *reader, Text *text) {
  Parser parser = {reader, .text = *text};
  if (!run(&parser)) {
    if (!parser.possible_end) return false;
    parser = (Parser){reader, .text = {text->rest, parser.possible_end}};
    if (!run(&parser)) return false;
  }
  text->rest = parser.text.rest;
  return true;
}
