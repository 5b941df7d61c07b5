/* Writing to streams. Standard output is flushed before standard error, so that the two keep their order.
 *
 * A program whose output nobody reads ends quietly, but not at the first closed pipe: it may be about to end with
 * an error or a status of its own. */
#include "io/stream.h"
#include "io/signals.h"
#include "values/utf8.h"
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

/* The buffer is emptied even on a failure, so that one failure is reported once. */
void flc_drain_stream(Stream *stream) {
  if (stream->end == 0 || stream->is_draining) return;
  flc_hold_signals();
  stream->is_draining = true;
  keep_order();
  for (const char *next = stream->buffer, *end = next + stream->end; next < end;) {
    ssize_t written = write(stream->descriptor, next, (size_t)(end - next));
    if (written >= 0) {
      next += written;
    } else if (errno == EAGAIN) {
      flc_await_stream(stream);
    } else if (errno != EINTR) {
      if (errno == EPIPE && stream->is_shown) stream->lost += (size_t)(end - next);
      else stream->problem = errno;
      break;
    }
  }
  stream->end = 0;
  keep_order();
  stream->is_draining = false;
  flc_release_signals();
}

static void drain_those(bool is_regular) {
  for (size_t slot = 0; slot < flc_stream_slots; slot++) {
    Stream *stream = flc_streams[slot];
    if (stream && stream->is_output && stream->is_regular == is_regular) flc_drain_stream(stream);
  }
}

void flc_drain_files(void) { drain_those(true); }

/* Files come first, since a pipe may make the rest wait. */
void flc_drain_all(void) {
  drain_those(true);
  drain_those(false);
}

static void end_if_unheard(void) {
  if (flc_standard_output.lost + flc_standard_error.lost > STREAM_BUFFER_SIZE) flc_exit(0);
}

void flc_flush_all(void) {
  flc_drain_all();
  end_if_unheard();
}

bool flc_flush_stream(Stream *stream) {
  size_t lost_before = stream->lost;
  if (stream == &flc_standard_error) flc_drain_stream(&flc_standard_output);
  flc_drain_stream(stream);
  if (stream == &flc_standard_error) end_if_unheard();
  else if (lost_before > 0 && stream->lost > lost_before) flc_exit(0);
  errno = stream->problem;
  stream->problem = 0;
  return errno == 0;
}

/* A stream that is still leased belongs to a `writeFile` that has failed already. */
bool flc_finish_output(void) {
  flc_drain_all();
  bool is_written = true;
  for (size_t slot = 0; slot < flc_stream_slots; slot++) {
    const Stream *stream = flc_streams[slot];
    if (!stream || !stream->is_output || !stream->problem || stream->is_leased) continue;
    fprintf(stderr, "error: cannot write to %s: %s\n", stream->name, strerror(stream->problem));
    is_written = false;
  }
  return is_written;
}

void flc_show_output(void) {
  if (!flc_flush_stream(&flc_standard_output)) flc_die("cannot write to standard output: %s", strerror(errno));
}

/* Takes the bytes up to `end` as written, and tells whether to flush. Between calls, a buffer has room for one more
 * character. */
static inline bool advance(Stream *stream, size_t end, bool ends_line) {
  keep_order();
  stream->end = end;
  return stream->capacity - end < UTF8_MAX || (ends_line && stream->is_line_buffered);
}

void flc_write_output(const char *text, size_t length) {
  Stream *stream = &flc_standard_output;
  for (size_t i = 0; i < length; i++) {
    stream->buffer[stream->end] = text[i];
    if (advance(stream, stream->end + 1, text[i] == '\n')) flc_show_output();
  }
}

/* A failure is the end of a `writeFile`, whose file should not go on taking room on a full disk. */
static Value flush_written(Stream *stream) {
  if (flc_flush_stream(stream)) return UNIT;
  Value raised = flc_stream_error(stream, "write to");
  if (stream->is_leased) flc_discard_stream(stream);
  return raised;
}

Value flc_streamPutChar(Value number, Value c) {
  Stream *stream = find_stream(number);
  if (!stream || !stream->is_output) return flc_refuse_stream(stream, "write to");
  size_t end = stream->end;
  end += utf8_encode(immediate_of(c), stream->buffer + end);
  return advance(stream, end, c == character('\n')) ? flush_written(stream) : UNIT;
}

Value flc_streamFlush(Value number) {
  Stream *stream = find_stream(number);
  return stream && stream->is_output ? flush_written(stream) : flc_refuse_stream(stream, "flush");
}
