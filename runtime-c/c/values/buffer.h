/* Bytes that grow at the end, outside the heap: text being written, or a stack. Free `bytes` when done. */
#pragma once

#include "node.h"
#include <stdlib.h>

typedef struct {
  char *bytes;
  size_t length, capacity;
} Buffer;

static inline void buffer_push(Buffer *buffer, const void *item, size_t size) {
  if (buffer->length + size >= buffer->capacity) {
    buffer->capacity = 2 * (buffer->length + size) + 256;
    buffer->bytes = realloc(buffer->bytes, buffer->capacity);
    if (!buffer->bytes) flc_die("out of memory: a term is too large");
  }
  memcpy(buffer->bytes + buffer->length, item, size);
  buffer->length += size;
}

/* Takes off the last item, unless there is none. */
static inline bool buffer_pop(Buffer *buffer, void *item, size_t size) {
  if (buffer->length == 0) return false;
  buffer->length -= size;
  memcpy(item, buffer->bytes + buffer->length, size);
  return true;
}
