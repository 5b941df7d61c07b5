/* UTF-8, both ways. Any bytes decode, and encode again to themselves: a byte that is no part of a well-formed
 * sequence stands for the otherwise unused code point 0xDC00 plus its value. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_MAX = 4, STRAY_BYTE = 0xDC00 };

static inline bool is_stray_byte(uint32_t code) { return code >= STRAY_BYTE + 0x80 && code <= STRAY_BYTE + 0xFF; }
static inline bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

/* The length of the sequence that a byte starts. */
static inline size_t utf8_length(unsigned char first) {
  return first < 0xC2 || first > 0xF4 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
}

/* Writes at most UTF8_MAX bytes, and gives their number. */
static inline size_t utf8_encode(uint32_t code, char *out) {
  if (code < 0x80 || is_stray_byte(code)) {
    *out = (char)code;
    return 1;
  }
  size_t length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (size_t i = length - 1; i > 0; i--, code >>= 6) out[i] = (char)(0x80 | (code & 0x3F));
  out[0] = (char)(0xFF00 >> length | code);
  return length;
}

/* Decodes the first character of a text that is not empty, and gives the number of its bytes. */
static inline size_t utf8_decode(const char *text, size_t available, uint32_t *code) {
  static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
  unsigned char first = (unsigned char)*text;
  *code = first < 0x80 ? first : STRAY_BYTE + first;
  size_t length = utf8_length(first);
  if (length == 1 || length > available) return 1;
  uint32_t decoded = first & 0x7Fu >> length;
  for (size_t i = 1; i < length; i++) {
    if (!is_continuation(text[i])) return 1;
    decoded = decoded << 6 | (text[i] & 0x3F);
  }
  if (decoded < least[length] || decoded > 0x10FFFF || is_stray_byte(decoded)) return 1;
  *code = decoded;
  return length;
}

/* The length of a text without a last sequence that later bytes might complete. */
static inline size_t utf8_whole(const char *text, size_t length) {
  for (size_t back = 1; back < UTF8_MAX && back <= length; back++) {
    char byte = text[length - back];
    if (!is_continuation(byte)) return utf8_length((unsigned char)byte) > back ? length - back : length;
  }
  return length;
}
