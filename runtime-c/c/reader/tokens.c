/* The tokens of a term. Literals are spelt as `read` takes them. */
#include "reader/reader.h"
#include "services.h"
#include "values/utf8.h"

enum { LAST_CODE_POINT = 0x10ffff, FIRST_WIDE_LETTER = 0xc0, NO_BREAK_SPACE = 0xa0, LETTERS = 26 };

static bool is_between(int32_t c, char low, char high) { return c >= low && c <= high; }
static bool is_among(int32_t c, const char *set) { return c > 0 && c < 0x80 && strchr(set, c); }
static bool is_digit(int32_t c) { return is_between(c, '0', '9'); }

static bool is_blank(int32_t c) {
  if (c < NO_BREAK_SPACE) return c == ' ' || is_between(c, '\t', '\r');
  return c == NO_BREAK_SPACE || c == 0x1680 || c == 0x180e || c == 0x2000 || c == 0x202f || c == 0x205f || c == 0x3000;
}

static bool is_letter(int32_t c) {
  return is_between(c, 'a', 'z') || is_between(c, 'A', 'Z') || (c >= FIRST_WIDE_LETTER && !is_blank(c));
}

static bool is_in_identifier(int32_t c) { return is_letter(c) || is_digit(c) || c == '_' || c == '\''; }
static bool is_in_operator(int32_t c) { return is_among(c, "+-*/<=>:.|&^~!?@#$%\\"); }

/* Takes these very characters, with no blanks before them. */
static bool take_word(Text *text, const char *word) {
  Text at = *text;
  for (; *word; word++, at = after(at)) {
    if (peek(at) != *word) return false;
  }
  *text = at;
  return true;
}

Text flc_skip_blanks(Text text) {
  for (;;) {
    while (is_blank(peek(text))) text = after(text);
    Text inside = text;
    if (!take_word(&inside, "{-")) return text;
    for (; !take_word(&inside, "-}"); inside = after(inside)) {
      if (peek(inside) == END_OF_TEXT) return text;
    }
    text = inside;
  }
}

bool flc_take_mark(Text *text, char mark) {
  Text at = flc_skip_blanks(*text);
  if (peek(at) != mark) return false;
  *text = after(at);
  return true;
}

/* Names ----------------------------------------------------------------------------------------------------- */

static Text past_run(Text text, bool (*belongs)(int32_t)) {
  while (belongs(peek(text))) text = after(text);
  return text;
}

static const char *set_token(Reader *reader, Text from, Text to) {
  reader->token.length = 0;
  for (char bytes[UTF8_MAX]; from.rest != to.rest; from = after(from)) {
    buffer_push(&reader->token, bytes, utf8_encode((uint32_t)peek(from), bytes));
  }
  buffer_push(&reader->token, "", 1);
  return reader->token.bytes;
}

static bool take_run(Reader *reader, Text *text, bool (*starts)(int32_t), bool (*belongs)(int32_t)) {
  Text start = flc_skip_blanks(*text);
  if (!starts(peek(start))) return false;
  set_token(reader, start, *text = past_run(start, belongs));
  return true;
}

static bool starts_identifier(int32_t c) { return is_letter(c) || c == '_'; }

bool flc_take_identifier(Reader *reader, Text *text) { return take_run(reader, text, starts_identifier, is_in_identifier); }
bool flc_take_operator(Reader *reader, Text *text) { return take_run(reader, text, is_in_operator, is_in_operator); }

/* Numbers and variables ------------------------------------------------------------------------------------- */

/* Past a fraction and an exponent, as far as there are any. */
static Text past_float(Text text) {
  if (peek(text) == '.' && is_digit(peek(after(text)))) text = past_run(after(text), is_digit);
  if (!is_among(peek(text), "eE")) return text;
  Text digits = is_among(peek(after(text)), "+-") ? after(after(text)) : after(text);
  return is_digit(peek(digits)) ? past_run(digits, is_digit) : text;
}

static Value integer_of(Reader *reader, Text from, Text to) {
  int64_t n = 0;
  for (Text at = from; at.rest != to.rest; at = after(at)) {
    if (n >= SMALL_MAX / 10) {
      const char *digits = set_token(reader, from, to);
      return flc_readInteger(flc_string(digits, strlen(digits), NIL));
    }
    n = 10 * n + (peek(at) - '0');
  }
  return small(n);
}

static bool take_number(Reader *reader, Text *text, Item *item) {
  bool is_negative = flc_take_mark(text, '-');
  Text start = flc_skip_blanks(*text), whole = past_run(start, is_digit);
  if (whole.rest != start.rest) {
    *text = past_float(whole);
  } else {
    *text = start;
    if (!(take_word(text, "Infinity") || take_word(text, "NaN")) || is_in_identifier(peek(*text))) return false;
  }
  if (text->rest == whole.rest) {
    Value n = integer_of(reader, start, whole);
    *item = (Item){ITEM_INT, .literal = is_negative ? flc_integer_subtract(small(0), n) : n};
  } else {
    double x = strtod(set_token(reader, start, *text), NULL);
    *item = (Item){ITEM_FLOAT, .literal = boxed_float(is_negative ? -x : x)};
  }
  return true;
}

/* After the underscore: `a` or `b1` as flc writes it, or `12` as PAKCS does. */
static bool take_variable(Text *text, Item *item) {
  size_t letter = is_between(peek(*text), 'a', 'z') ? (size_t)(peek(*text) - 'a') : LETTERS, number = 0;
  if (letter < LETTERS) *text = after(*text);
  else if (!is_digit(peek(*text))) return false;
  for (; is_digit(peek(*text)); *text = after(*text)) {
    if (number > UINT32_MAX) return false;
    number = 10 * number + (size_t)(peek(*text) - '0');
  }
  *item = (Item){ITEM_VARIABLE, .variable = number * (LETTERS + 1) + letter};
  return true;
}

/* Characters and strings ------------------------------------------------------------------------------------ */

static int digit_value(int32_t c) {
  return is_digit(c) ? c - '0' : is_between(c, 'a', 'f') ? c - 'a' + 10 : is_between(c, 'A', 'F') ? c - 'A' + 10 : 16;
}

static int32_t take_code(Text *text, int base) {
  if (digit_value(peek(*text)) >= base) return -1;
  int32_t code = 0;
  for (; digit_value(peek(*text)) < base; *text = after(*text)) {
    if ((code = code * base + digit_value(peek(*text))) > LAST_CODE_POINT) return -1;
  }
  return code;
}

/* After the backslash. This and the next give the code of a character, or a negative number. */
static int32_t take_escape(Text *text) {
  static const char *const controls[] = {"NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",
                                         "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
                                         "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US",  "SP"};
  static const char letters[] = "abtnvfr";
  int32_t c = peek(*text);
  if (is_digit(c)) return take_code(text, 10);
  if (take_word(text, "DEL")) return 0x7f;
  for (size_t code = 0; is_between(c, 'A', 'Z') && code < sizeof controls / sizeof *controls; code++) {
    if (take_word(text, controls[code])) return (int32_t)code;
  }
  *text = after(*text);
  if (c == 'x' || c == 'o') return take_code(text, c == 'x' ? 16 : 8);
  if (is_among(c, "\\\"'")) return c;
  if (is_among(c, letters)) return '\a' + (int32_t)(strchr(letters, c) - letters);
  if (c != '^' || !is_between(c = peek(*text), '@', '_')) return -1;
  *text = after(*text);
  return c - '@';
}

static int32_t take_character(Text *text) {
  int32_t c = peek(*text);
  *text = after(*text);
  return c == '\\' ? take_escape(text) : c;
}

/* Takes `\&`, or blanks between two backslashes. */
static bool take_gap(Text *text) {
  if (peek(*text) != '\\') return false;
  if (take_word(text, "\\&")) return true;
  Text end = past_run(after(*text), is_blank);
  if (end.rest == after(*text).rest || peek(end) != '\\') return false;
  *text = after(end);
  return true;
}

static bool take_string(Text *text, Item *item) {
  *item = (Item){ITEM_STRING, .literal = NIL};
  for (Value *link = &item->literal; !take_word(text, "\"");) {
    if (take_gap(text)) continue;
    int32_t code = take_character(text);
    if (code < 0) return false;
    *link = cons(character((uint32_t)code), NIL);
    link = &node_of(*link)[2];
  }
  return true;
}

static bool take_quoted_character(Text *text, Item *item) {
  int32_t code = take_character(text);
  *item = (Item){ITEM_CHAR, .literal = character((uint32_t)code)};
  return code >= 0 && take_word(text, "'");
}

bool flc_take_literal(Reader *reader, Text *text, Item *item) {
  Text at = flc_skip_blanks(*text);
  bool is_taken = take_word(&at, "\"")  ? take_string(&at, item)
                  : take_word(&at, "'") ? take_quoted_character(&at, item)
                  : take_word(&at, "_") ? take_variable(&at, item)
                                        : take_number(reader, &at, item);
  if (is_taken) *text = at;
  return is_taken;
}
