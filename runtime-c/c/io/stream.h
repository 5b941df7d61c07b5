/* Buffered streams over file descriptors, which are the library's handles. `stream.c` keeps their table, `files.c`
 * opens them by path, `stream_output.c` writes and `stream_input.c` reads.
 *
 * Curry knows a stream by a number that is never used again, so a closed handle cannot reach another file. */
#pragma once

#include "services.h"
#include <stdatomic.h>
#include <sys/types.h>

/* For primitives that open or use descriptors themselves ---------------------------------------------------- */

/* Makes a handle of open descriptors, which it then owns, and gives its number. A missing direction is -1, and the
 * two may be the same. The name, for messages, is copied. */
Value flc_stream_adopt(const char *name, int input, int output);

/* Flushes a handle and gives its descriptor for one direction, or -1. It stays the handle's. */
int flc_stream_descriptor(Value number, bool for_output);

typedef enum { FILE_READ, FILE_APPEND, FILE_CHANGE } FileUse;

/* To be called before a file is used by its path. Earlier writes to it take effect, and lazy strings that read it
 * make sure of their text. */
void flc_settle_file(const char *path, FileUse use);

/* The same for a change to any file. */
void flc_settle_files(void);

/* Streams --------------------------------------------------------------------------------------------------- */

enum { MOST_COMPANIONS = 2 };

typedef struct Stream {
  Value number;
  /* The path, or a description, for messages. */
  char *name;
  /* Negative while a reserved stream is parked, and once it holds all its input in the buffer. */
  int descriptor;
  /* A stream is read or written, never both. A handle that is both is an output stream with a partner. */
  bool is_output;
  struct Stream *partner;
  bool is_line_buffered;
  bool is_draining;
  /* It writes to where standard output or standard error does. */
  bool is_shown;
  /* A lazy string reads this stream, and nothing else may. */
  bool is_reserved;
  /* `hGetContents` waits for all of it, as a program that talks to another expects. */
  bool is_read_at_once;
  /* The numbers of streams that are read ahead while this one waits, or 0. */
  Value companions[MOST_COMPANIONS];
  /* See flc_streamLease. */
  bool is_leased;
  /* The descriptor has no more input. */
  bool is_exhausted;
  bool is_regular;
  dev_t device;
  ino_t inode;
  /* The offset at which a lazy string ends although its file goes on, or -1. */
  off_t stop;
  struct Parked *parked;
  /* The `errno` of a failure that the program has not yet been told of, or 0. */
  int problem;
  /* How many bytes of a shown stream have met a closed pipe. */
  size_t lost;
  /* The bytes from `start` to `end` have not yet been handed on. */
  char *buffer;
  size_t start, end, capacity;
} Stream;

/* The low bits of a stream's number are its slot. The standard streams have the numbers 0, 1 and 2. */
enum { STREAM_SLOT_BITS = 24, STANDARD_STREAMS = 3, STREAM_BUFFER_SIZE = 1 << 16 };

/* A slot without an open stream is null. */
extern Stream **flc_streams;
extern size_t flc_stream_slots;

extern Stream flc_standard_output, flc_standard_error;

/* The handler of a signal may drain the streams at any time, and must find stores in the order of the source. */
static inline void keep_order(void) { atomic_signal_fence(memory_order_seq_cst); }

static inline size_t slot_of(Value number) { return (size_t)small_of(number) & ((1ul << STREAM_SLOT_BITS) - 1); }
static inline bool is_standard(const Stream *stream) { return small_of(stream->number) < STANDARD_STREAMS; }

/* The stream with a number, or null if it has been closed. */
static inline Stream *find_stream(Value number) {
  Stream *stream = flc_streams[slot_of(number)];
  return stream && stream->number == number ? stream : NULL;
}

/* The same, but the half that is read of a handle that has two. */
static inline Stream *find_input(Value number) {
  Stream *stream = find_stream(number);
  return stream && stream->is_output && stream->partner ? stream->partner : stream;
}

static inline bool is_readable(const Stream *stream) { return stream && !stream->is_output && !stream->is_reserved; }

/* The number of the stream that an evaluated lease is for. */
static inline Value leased_number(Value lease) { return node_of(follow(lease))[1]; }

/* The library's primitives that `flc.h` is made of. */
Value flc_streamOpen(Value path, Value mode);
Value flc_streamClose(Value number);
Value flc_streamIsAtEnd(Value number);
Value flc_streamPutChar(Value number, Value c);

/* stream.c. Here and below, a function that gives false has set `errno`. */

void flc_open_standard_streams(void);
void flc_resize_buffer(Stream *stream, size_t capacity);
/* Raises the error for a stream that is null, reserved, or open in the other direction. */
Value flc_refuse_stream(const Stream *stream, const char *action);
/* Raises the error that `errno` describes. */
Value flc_stream_error(const Stream *stream, const char *action);
/* Closes the descriptor and keeps the stream. */
bool flc_close_descriptor(Stream *stream);
/* Closes the descriptor, if that is open, and forgets the stream. */
void flc_discard_stream(Stream *stream);

/* files.c */

/* Settles a stream that has just been reserved with those that write to its file. */
void flc_settle_reader(Stream *reader);
/* Notes a new descriptor, and sees to it that others come free if it is one of the last. */
void flc_note_descriptor(int descriptor);
bool flc_unpark_stream(Stream *stream);

/* stream_input.c */

/* Waits until the stream's descriptor, or one of a companion, may be ready. Companions take what has come. */
void flc_await_stream(const Stream *stream);

/* Reads all that is left of a reserved stream into its buffer, and closes the descriptor. A failure becomes the
 * stream's problem. */
void flc_detach_stream(Stream *stream);

/* stream_output.c */

/* Empties the buffer of an output stream. A failure becomes the stream's problem. */
void flc_drain_stream(Stream *stream);
/* The same for those on regular files, and for all. Both are safe in a signal's handler, where they pass over the
 * stream that was being drained. */
void flc_drain_files(void);
void flc_drain_all(void);
/* Drains a stream and reports its problem. If nobody reads what the program shows, this may end it. */
bool flc_flush_stream(Stream *stream);
/* Flush and write standard output on behalf of the runtime. A failure ends the program. */
void flc_show_output(void);
void flc_write_output(const char *text, size_t length);
/* Drains all streams for the last time, and prints their problems. Tells whether there was none. */
bool flc_finish_output(void);
