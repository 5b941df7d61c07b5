/* The table of open streams: opening, closing, seeking, and what a handle says about itself. */
#include "io/stream.h"
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_SIZE = 1 << 16, STANDARD_STREAMS = 3 };

Stream **flc_streams;
size_t flc_stream_slots;

static Stream standard_input = {.name = "standard input", .descriptor = STDIN_FILENO};
Stream flc_standard_output = {.name = "standard output", .descriptor = STDOUT_FILENO, .is_output = true};
Stream flc_standard_error = {.name = "standard error", .descriptor = STDERR_FILENO, .is_output = true};

static void *allocate_zeroed(size_t count, size_t size) {
  void *memory = calloc(count, size);
  if (!memory) flc_die("out of memory");
  return memory;
}

static bool is_standard(const Stream *stream) { return small_of(stream->number) < STANDARD_STREAMS; }

/* The slots of the standard streams are given out once only. */
static size_t free_slot(size_t first) {
  for (size_t slot = first; slot < flc_stream_slots; slot++)
    if (!flc_streams[slot]) return slot;
  size_t slot = flc_stream_slots, slots = 2 * slot + STANDARD_STREAMS;
  if (slots > 1ul << STREAM_SLOT_BITS) flc_die("too many open files");
  Stream **larger = allocate_zeroed(slots, sizeof *larger), **old = flc_streams;
  if (old) memcpy(larger, old, slot * sizeof *old);
  flc_streams = larger;
  flc_stream_slots = slots;
  free(old);
  return slot;
}

static void enter(Stream *stream, size_t slot, int64_t generation) {
  struct stat status;
  if (fstat(stream->descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
    stream->is_regular = true;
    stream->device = status.st_dev;
    stream->inode = status.st_ino;
  }
  stream->is_line_buffered =
      stream == &flc_standard_error || (stream->is_output && !stream->is_regular && isatty(stream->descriptor));
  stream->capacity = BUFFER_SIZE;
  stream->buffer = malloc(BUFFER_SIZE);
  if (!stream->buffer) flc_die("out of memory");
  stream->number = small(generation << STREAM_SLOT_BITS | (int64_t)slot);
  flc_streams[slot] = stream;
}

__attribute__((constructor)) static void open_standard_streams(void) {
  /* A failed write is seen in its result instead. */
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  enter(&standard_input, free_slot(0), 0);
  enter(&flc_standard_output, free_slot(0), 0);
  enter(&flc_standard_error, free_slot(0), 0);
}

Value flc_refuse_stream(const Stream *stream, const char *action) {
  if (!stream) return flc_raise(ERROR_IO, "cannot %s a handle that is closed", action);
  const char *reason = stream->is_reserved ? "its contents have already been taken"
                       : stream->is_output ? "it is open for writing"
                                           : "it is open for reading";
  return flc_raise(ERROR_IO, "cannot %s %s: %s", action, stream->name, reason);
}

Value flc_stream_error(const Stream *stream, const char *action) {
  return flc_raise(ERROR_IO, "cannot %s %s: %s", action, stream->name, strerror(errno));
}

/* Opening --------------------------------------------------------------------------------------------------- */

/* Before a file is opened, earlier writes to it take effect. Before it is changed, lazy readers take their text. */
static bool settle_users(const struct stat *file, bool will_change) {
  for (size_t slot = 0; slot < flc_stream_slots; slot++) {
    Stream *user = flc_streams[slot];
    if (!user || !user->is_regular || user->device != file->st_dev || user->inode != file->st_ino) continue;
    if (user->is_output && !flc_flush_stream(user)) return false;
    if (user->is_reserved && will_change && !flc_detach_stream(user)) return false;
  }
  return true;
}

static int open_descriptor(const char *path, int flags) {
  struct stat status;
  if (stat(path, &status) == 0) {
    if (S_ISDIR(status.st_mode)) {
      errno = EISDIR;
      return -1;
    }
    if (!settle_users(&status, flags != O_RDONLY)) return -1;
  }
  int descriptor;
  do descriptor = open(path, flags | O_CLOEXEC, 0666);
  while (descriptor < 0 && errno == EINTR);
  return descriptor;
}

/* The path is ground, and the mode is the position of a constructor of IOMode. */
Value flc_streamOpen(Value path, Value mode) {
  static const int flags_of[] = {O_RDONLY, O_WRONLY | O_CREAT | O_TRUNC, O_WRONLY | O_CREAT | O_APPEND};
  static int64_t generation;
  int flags = flags_of[small_of(mode)];
  size_t length;
  char *name = flc_text(path, &length);
  bool has_null = strlen(name) != length;
  int descriptor = has_null ? -1 : open_descriptor(name, flags);
  if (descriptor < 0) {
    const char *reason = has_null ? "the path holds a null character" : strerror(errno);
    Value raised = flc_raise(ERROR_IO, "cannot open %s: %s", name, reason);
    free(name);
    return raised;
  }
  Stream *stream = allocate_zeroed(1, sizeof *stream);
  *stream = (Stream){.name = name, .descriptor = descriptor, .is_output = flags != O_RDONLY};
  enter(stream, free_slot(STANDARD_STREAMS), ++generation);
  return stream->number;
}

/* Closing --------------------------------------------------------------------------------------------------- */

bool flc_close_descriptor(Stream *stream) {
  int descriptor = stream->descriptor;
  stream->descriptor = -1;
  if (descriptor < 0) return true;
  if (!is_standard(stream)) return close(descriptor) == 0 || errno == EINTR;
  /* A standard descriptor stays taken, or the runtime's messages could land in a file opened later. */
  int nowhere = open("/dev/null", O_RDWR);
  if (nowhere >= 0 && nowhere != descriptor) {
    dup2(nowhere, descriptor);
    close(nowhere);
  }
  return true;
}

void flc_discard_stream(Stream *stream) {
  flc_close_descriptor(stream);
  flc_streams[slot_of(stream->number)] = NULL;
  if (is_standard(stream)) return;
  free(stream->buffer);
  free(stream->name);
  free(stream);
}

/* Closing twice is harmless, and a string that is being read from the stream stays whole. */
Value flc_streamClose(Value number) {
  Stream *stream = find_stream(number);
  if (!stream) return UNIT;
  if (stream->is_reserved) return flc_detach_stream(stream) ? UNIT : flc_stream_error(stream, "read");
  bool written = !stream->is_output || (flc_flush_stream(stream) && flc_close_descriptor(stream));
  Value result = written ? UNIT : flc_stream_error(stream, "write to");
  flc_discard_stream(stream);
  return result;
}

/* Position and properties ----------------------------------------------------------------------------------- */

/* The mode is the position of a constructor of SeekMode, and the offset counts bytes. */
Value flc_streamSeek(Value number, Value mode, Value offset) {
  static const int origin_of[] = {SEEK_SET, SEEK_CUR, SEEK_END};
  Stream *stream = find_stream(number);
  if (!stream || stream->is_reserved) return flc_refuse_stream(stream, "seek in");
  if (!is_small(offset)) return flc_raise(ERROR_IO, "cannot seek in %s: the offset is too large", stream->name);
  if (stream->is_output && !flc_flush_stream(stream)) return flc_stream_error(stream, "write to");

  int origin = origin_of[small_of(mode)];
  off_t read_ahead = origin == SEEK_CUR ? (off_t)(stream->end - stream->start) : 0;
  if (lseek(stream->descriptor, small_of(offset) - read_ahead, origin) < 0)
    return flc_stream_error(stream, "seek in");
  stream->start = stream->end = 0;
  return UNIT;
}

Value flc_streamIsReadable(Value number) {
  const Stream *stream = find_stream(number);
  return boolean(stream && !stream->is_output && !stream->is_reserved);
}

Value flc_streamIsWritable(Value number) {
  const Stream *stream = find_stream(number);
  return boolean(stream && stream->is_output);
}

Value flc_streamIsTerminal(Value number) {
  const Stream *stream = find_stream(number);
  return boolean(stream && isatty(stream->descriptor));
}
