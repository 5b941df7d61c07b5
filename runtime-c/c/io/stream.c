/* The table of open streams: entering, closing, leasing, seeking, and what a handle says about itself. */
#include "io/stream.h"
#include "memory/memory.h"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

Stream **flc_streams;
size_t flc_stream_slots;

static Stream standard_input = {.name = "standard input", .descriptor = STDIN_FILENO};
Stream flc_standard_output = {.name = "standard output", .descriptor = STDOUT_FILENO, .is_output = true};
Stream flc_standard_error = {.name = "standard error", .descriptor = STDERR_FILENO, .is_output = true};

static void *granted(void *memory) {
  if (!memory) flc_memory_refused();
  return memory;
}

void flc_resize_buffer(Stream *stream, size_t capacity) {
  stream->buffer = realloc(stream->buffer, capacity);
  if (!stream->buffer) flc_die("out of memory for the text of %s", stream->name);
  flc_count_outside((ptrdiff_t)capacity - (ptrdiff_t)stream->capacity);
  stream->capacity = capacity;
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

/* Entering -------------------------------------------------------------------------------------------------- */

/* The slots of the standard streams are given out once only. */
static size_t free_slot(size_t first) {
  for (size_t slot = first; slot < flc_stream_slots; slot++)
    if (!flc_streams[slot]) return slot;
  size_t slot = flc_stream_slots, slots = 2 * slot + STANDARD_STREAMS;
  if (slots > 1ul << STREAM_SLOT_BITS) flc_die("too many open files");
  Stream **larger = granted(calloc(slots, sizeof *larger)), **old = flc_streams;
  if (old) memcpy(larger, old, slot * sizeof *old);
  keep_order();
  flc_streams = larger;
  keep_order();
  flc_stream_slots = slots;
  free(old);
  return slot;
}

static bool share_file(const Stream *a, const Stream *b) { return a->device == b->device && a->inode == b->inode; }

static void enter(Stream *stream, size_t first_slot, int64_t generation) {
  struct stat status;
  if (fstat(stream->descriptor, &status) == 0) {
    stream->is_regular = S_ISREG(status.st_mode);
    stream->device = status.st_dev;
    stream->inode = status.st_ino;
  }
  stream->is_line_buffered =
      stream == &flc_standard_error || (stream->is_output && !stream->is_regular && isatty(stream->descriptor));
  stream->is_shown = share_file(stream, &flc_standard_output) || share_file(stream, &flc_standard_error);
  stream->stop = -1;
  flc_resize_buffer(stream, STREAM_BUFFER_SIZE);
  size_t slot = free_slot(first_slot);
  stream->number = small(generation << STREAM_SLOT_BITS | (int64_t)slot);
  keep_order();
  flc_streams[slot] = stream;
}

/* A standard descriptor always stays taken, or a file opened later would get its output. All lower ones are, so
 * this takes the one that is closed, with something that can be neither read nor written. */
static void take_closed_descriptor(void) { open("/", O_PATH | O_CLOEXEC); }

void flc_open_standard_streams(void) {
  Stream *standard[] = {&standard_input, &flc_standard_output, &flc_standard_error};
  for (int descriptor = 0; descriptor < STANDARD_STREAMS; descriptor++) {
    if (fcntl(descriptor, F_GETFD) < 0) take_closed_descriptor();
    enter(standard[descriptor], 0, 0);
  }
}

static Stream *new_stream(const char *name, int descriptor, bool is_output) {
  static int64_t generation;
  if (descriptor < 0) return NULL;
  Stream *stream = granted(malloc(sizeof *stream));
  *stream = (Stream){.name = granted(strdup(name)), .descriptor = descriptor, .is_output = is_output};
  enter(stream, STANDARD_STREAMS, ++generation);
  flc_note_descriptor(descriptor);
  return stream;
}

Value flc_stream_adopt(const char *name, int input, int output) {
  Stream *reader = new_stream(name, input, false), *writer = new_stream(name, output, true);
  if (!reader && !writer) flc_die("internal error: %s has no descriptor", name);
  if (reader) reader->partner = writer;
  if (writer) writer->partner = reader;
  return (writer ? writer : reader)->number;
}

int flc_stream_descriptor(Value number, bool for_output) {
  Stream *stream = find_stream(number);
  if (!stream) return -1;
  if (stream->is_output) flc_drain_stream(stream);
  if (for_output) return stream->is_output ? stream->descriptor : -1;
  return is_readable(find_input(number)) ? find_input(number)->descriptor : -1;
}

/* Closing --------------------------------------------------------------------------------------------------- */

bool flc_close_descriptor(Stream *stream) {
  int descriptor = stream->descriptor;
  stream->descriptor = -1;
  if (descriptor < 0) return true;
  if (stream->partner && stream->partner->descriptor == descriptor) {
    /* The rest of the input is still wanted, and may come only once the peer has seen the end of the output. */
    if (stream->partner->is_reserved) shutdown(descriptor, SHUT_WR);
    return true;
  }
  bool is_closed = close(descriptor) == 0 || errno == EINTR;
  int error = errno;
  /* Children inherit this one. */
  if (is_standard(stream) && open("/dev/null", O_RDWR) < 0) take_closed_descriptor();
  errno = error;
  return is_closed;
}

void flc_discard_stream(Stream *stream) {
  flc_close_descriptor(stream);
  flc_streams[slot_of(stream->number)] = NULL;
  keep_order();
  if (stream->partner) stream->partner->partner = NULL;
  if (is_standard(stream)) return;
  flc_count_outside(-(ptrdiff_t)stream->capacity);
  free(stream->buffer);
  free(stream->parked);
  free(stream->name);
  free(stream);
}

static Value close_output(Stream *stream) {
  Value result = flc_flush_stream(stream) && flc_close_descriptor(stream) ? UNIT : flc_stream_error(stream, "write to");
  flc_discard_stream(stream);
  return result;
}

/* Closing twice is harmless, and a string that is being read from the stream stays whole. */
Value flc_streamClose(Value number) {
  Stream *stream = find_stream(number), *input = find_input(number);
  if (!stream) return UNIT;
  bool has_input = !input->is_output;
  Value result = stream->is_output ? close_output(stream) : UNIT;
  if (has_input) (input->is_leased ? flc_detach_stream : flc_discard_stream)(input);
  return result;
}

/* Leases ---------------------------------------------------------------------------------------------------- */

static void lease_is_lost(Value number) {
  Stream *stream = find_stream(number);
  if (!stream) return;
  stream->is_leased = false;
  if (is_standard(stream) || stream->partner) return;
  if (stream->is_output) flc_drain_stream(stream);
  flc_discard_stream(stream);
}

/* A lease is a node that keeps a stream open: once nothing holds it, the collector closes the stream. That is the
 * end of a lazy string that is dropped half read, and of a `writeFile` whose text has no value. */
Value flc_streamLease(Value number) {
  Stream *stream = find_input(number);
  stream->is_leased = true;
  Word *lease = flc_allocate(2);
  lease[0] = raw_header(RAW_BYTES, 1);
  lease[1] = stream->number;
  flc_when_dead((Value)lease | TAG_FIRST, lease_is_lost, stream->number);
  return (Value)lease | TAG_FIRST;
}

Value flc_leaseClose(Value lease) { return flc_streamClose(leased_number(lease)); }

/* Position and properties ----------------------------------------------------------------------------------- */

/* The mode is the position of a constructor of SeekMode, and the offset counts bytes. */
Value flc_streamSeek(Value number, Value mode, Value offset) {
  static const int origin_of[] = {SEEK_SET, SEEK_CUR, SEEK_END};
  Stream *stream = find_stream(number);
  if (!stream || stream->is_reserved) return flc_refuse_stream(stream, "seek in");
  if (stream->partner) return flc_raise(ERROR_IO, "cannot seek in %s: it is both read and written", stream->name);
  if (!is_small(offset)) return flc_raise(ERROR_IO, "cannot seek in %s: the offset is too large", stream->name);
  if (stream->is_output && !flc_flush_stream(stream)) return flc_stream_error(stream, "write to");

  int origin = origin_of[small_of(mode)];
  off_t read_ahead = origin == SEEK_CUR ? (off_t)(stream->end - stream->start) : 0;
  if (lseek(stream->descriptor, small_of(offset) - read_ahead, origin) < 0)
    return flc_stream_error(stream, "seek in");
  stream->start = stream->end = 0;
  return UNIT;
}

Value flc_streamIsReadable(Value number) { return boolean(is_readable(find_input(number))); }

Value flc_streamIsWritable(Value number) {
  const Stream *stream = find_stream(number);
  return boolean(stream && stream->is_output);
}

Value flc_streamIsTerminal(Value number) {
  const Stream *stream = find_stream(number);
  return boolean(stream && isatty(stream->descriptor));
}
