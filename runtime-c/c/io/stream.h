/* Buffered streams over file descriptors, which are the library's handles. `stream.c` opens and closes them,
 * `stream_output.c` writes and `stream_input.c` reads.
 *
 * Curry knows a stream by a number that is never used again, so a closed handle cannot reach another file. */
#pragma once

#include "services.h"
#include <sys/types.h>

typedef struct {
  Value number;
  /* The path, or a description, for messages. */
  char *name;
  /* Negative once a reserved stream holds all its input in the buffer. */
  int descriptor;
  /* A stream is read or written, never both. */
  bool is_output;
  bool is_line_buffered;
  /* A lazy string reads this stream, and nothing else may. */
  bool is_reserved;
  /* The descriptor has no more input. */
  bool is_exhausted;
  /* Which file this is, if it is a regular one. */
  bool is_regular;
  dev_t device;
  ino_t inode;
  /* The bytes from `start` to `end` have not yet been handed on. */
  char *buffer;
  size_t start, end, capacity;
} Stream;

/* The low bits of a stream's number are its slot. The standard streams have the numbers 0, 1 and 2. */
enum { STREAM_SLOT_BITS = 24 };

/* A slot without an open stream is null. */
extern Stream **flc_streams;
extern size_t flc_stream_slots;

extern Stream flc_standard_output, flc_standard_error;

static inline size_t slot_of(Value number) { return (size_t)small_of(number) & ((1ul << STREAM_SLOT_BITS) - 1); }

/* The stream with a number, or null if it has been closed. */
static inline Stream *find_stream(Value number) {
  Stream *stream = flc_streams[slot_of(number)];
  return stream && stream->number == number ? stream : NULL;
}

/* Raises the error for a stream that is null, reserved, or open in the other direction. */
Value flc_refuse_stream(const Stream *stream, const char *action);

/* Raises the error that `errno` describes. */
Value flc_stream_error(const Stream *stream, const char *action);

/* Closes the descriptor and keeps the stream. Like the two below, it returns false and sets `errno` on a failure. */
bool flc_close_descriptor(Stream *stream);

/* Empties the buffer of an output stream. A closed pipe ends the program. */
bool flc_flush_stream(Stream *stream);

/* Reads all that is left of a reserved stream into its buffer, and closes the descriptor. */
bool flc_detach_stream(Stream *stream);

/* Closes the descriptor, if that is open, and forgets the stream. */
void flc_discard_stream(Stream *stream);

/* Writes to standard output on behalf of the runtime. A failure ends the program, as in flc_flush_all. */
void flc_write_output(const char *text, size_t length);
