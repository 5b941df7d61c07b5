/* Writing to streams. Standard output is flushed before standard error, so that the two keep their order. */
#include "io/stream.h"
#include "values/utf8.h"
#include <errno.h>
#include <poll.h>
#include <unistd.h>

/* Empties the buffer, even on a failure, so that one failure is reported once. */
static bool drain(Stream *stream) {
  const char *next = stream->buffer, *end = next + stream->end;
  stream->end = 0;
  while (next < end) {
    ssize_t written = write(stream->descriptor, next, (size_t)(end - next));
    if (written >= 0) next += written;
    else if (errno == EAGAIN) poll(&(struct pollfd){.fd = stream->descriptor, .events = POLLOUT}, 1, -1);
    else if (errno != EINTR) return false;
  }
  return true;
}

static _Noreturn void give_up(const Stream *stream, int problem) {
  if (problem == EPIPE) flc_exit(0);
  flc_die("cannot write to %s: %s", stream->name, strerror(problem));
}

bool flc_flush_stream(Stream *stream) {
  if (stream == &flc_standard_error && !drain(&flc_standard_output)) give_up(&flc_standard_output, errno);
  if (drain(stream)) return true;
  if (errno == EPIPE) give_up(stream, errno);
  return false;
}

void flc_flush_all(void) {
  /* Giving up comes back here for the later streams, and finds the earlier ones empty. */
  for (size_t slot = 0; slot < flc_stream_slots; slot++) {
    Stream *stream = flc_streams[slot];
    if (stream && stream->is_output && !drain(stream)) give_up(stream, errno);
  }
}

void flc_write_output(const char *text, size_t length) {
  Stream *stream = &flc_standard_output;
  for (size_t i = 0; i < length; i++) {
    stream->buffer[stream->end++] = text[i];
    bool due = stream->capacity - stream->end < UTF8_MAX || (text[i] == '\n' && stream->is_line_buffered);
    if (due && !drain(stream)) give_up(stream, errno);
  }
}

/* Between calls, a buffer has room for one more character. */
Value flc_streamPutChar(Value number, Value c) {
  Stream *stream = find_stream(number);
  if (!stream || !stream->is_output) return flc_refuse_stream(stream, "write to");
  size_t end = stream->end;
  end += utf8_encode(immediate_of(c), stream->buffer + end);
  stream->end = end;
  bool due = stream->capacity - end < UTF8_MAX || (c == character('\n') && stream->is_line_buffered);
  return !due || flc_flush_stream(stream) ? UNIT : flc_stream_error(stream, "write to");
}

Value flc_streamFlush(Value number) {
  Stream *stream = find_stream(number);
  if (!stream || !stream->is_output) return flc_refuse_stream(stream, "flush");
  return flc_flush_stream(stream) ? UNIT : flc_stream_error(stream, "write to");
}
