/* Opening files by path, such that no lazy string changes, and lazy strings do not use up the descriptors.
 *
 * A lazy string is *parked* when it gives up its descriptor, to open its file again when it is next read. That is a
 * last resort, since the file may be gone by then. */
#include "io/stream.h"
#include "memory/memory.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* So many descriptors are kept free, if possible, for primitives that open their own. */
enum { SPARE_DESCRIPTORS = 16 };

/* Readers and writers of one file --------------------------------------------------------------------------- */

static bool uses_file(const Stream *stream, dev_t device, ino_t inode) {
  return stream && stream->is_regular && stream->device == device && stream->inode == inode;
}

/* Appending leaves the text where it is, so the string need only know where to end. */
static void protect(Stream *reader, FileUse use, off_t size) {
  if (use == FILE_CHANGE) flc_detach_stream(reader);
  if (use == FILE_APPEND && reader->stop < 0) reader->stop = size;
}

/* Gives what the writers may yet do to the file. */
static FileUse drain_writers(dev_t device, ino_t inode) {
  FileUse use = FILE_READ;
  for (size_t slot = 0; slot < flc_stream_slots; slot++) {
    Stream *writer = flc_streams[slot];
    if (!uses_file(writer, device, inode) || !writer->is_output) continue;
    flc_drain_stream(writer);
    if (use != FILE_CHANGE) use = fcntl(writer->descriptor, F_GETFL) & O_APPEND ? FILE_APPEND : FILE_CHANGE;
  }
  return use;
}

static void settle(const struct stat *file, FileUse use) {
  drain_writers(file->st_dev, file->st_ino);
  for (size_t slot = 0; use != FILE_READ && slot < flc_stream_slots; slot++) {
    Stream *reader = flc_streams[slot];
    if (uses_file(reader, file->st_dev, file->st_ino) && reader->is_reserved) protect(reader, use, file->st_size);
  }
}

void flc_settle_file(const char *path, FileUse use) {
  struct stat file;
  if (stat(path, &file) == 0) settle(&file, use);
}

void flc_settle_files(void) {
  flc_flush_all();
  for (size_t slot = STANDARD_STREAMS; slot < flc_stream_slots; slot++) {
    Stream *reader = flc_streams[slot];
    if (reader && reader->is_regular && reader->is_reserved) flc_detach_stream(reader);
  }
}

void flc_settle_reader(Stream *reader) {
  FileUse use = reader->is_regular ? drain_writers(reader->device, reader->inode) : FILE_READ;
  struct stat file;
  if (use != FILE_READ && fstat(reader->descriptor, &file) == 0) protect(reader, use, file.st_size);
}

/* Parking --------------------------------------------------------------------------------------------------- */

typedef struct Parked {
  off_t offset;
  /* A new file may get the inode of one that was removed, but not its time of birth. */
  int64_t birth;
  char path[];
} Parked;

/* The time of birth, 0 if that is not known, or -1 if this is not the stream's file. */
static int64_t birth_of(const Stream *stream, int descriptor, const char *path) {
  struct statx file;
  if (statx(descriptor, path, AT_EMPTY_PATH, STATX_INO | STATX_BTIME, &file) != 0) return -1;
  if (!uses_file(stream, makedev(file.stx_dev_major, file.stx_dev_minor), file.stx_ino)) return -1;
  return file.stx_mask & STATX_BTIME ? file.stx_btime.tv_sec * 1000000 + file.stx_btime.tv_nsec / 1000 : 0;
}

static bool park(Stream *stream) {
  if (!stream || !stream->is_reserved || !stream->is_regular || stream->descriptor < 0 || is_standard(stream)) return false;
  char link[32], path[PATH_MAX];
  snprintf(link, sizeof link, "/proc/self/fd/%d", stream->descriptor);
  int64_t birth = realpath(link, path) ? birth_of(stream, AT_FDCWD, path) : -1;
  if (birth < 0) {
    flc_detach_stream(stream);
    return true;
  }
  stream->parked = malloc(sizeof(Parked) + strlen(path) + 1);
  if (!stream->parked) flc_memory_refused();
  *stream->parked = (Parked){.offset = lseek(stream->descriptor, 0, SEEK_CUR), .birth = birth};
  strcpy(stream->parked->path, path);
  flc_close_descriptor(stream);
  return true;
}

/* Tells whether any descriptor has come free. */
static bool park_all(void) {
  bool any = false;
  for (size_t slot = 0; slot < flc_stream_slots; slot++) any |= park(flc_streams[slot]);
  return any;
}

static int open_descriptor(const char *path, int flags) {
  for (;;) {
    int descriptor = open(path, flags | O_CLOEXEC, 0666), error = errno;
    if (descriptor >= 0) return descriptor;
    bool is_short = error == EMFILE || error == ENFILE;
    if (is_short) flc_request_major();
    if (error == EINTR || (is_short && park_all())) continue;
    errno = error;
    return -1;
  }
}

bool flc_unpark_stream(Stream *stream) {
  Parked *parked = stream->parked;
  /* Whatever has taken the file's place, opening it must not wait. */
  int descriptor = open_descriptor(parked->path, O_RDONLY | O_NONBLOCK);
  if (descriptor < 0) return false;
  if (birth_of(stream, descriptor, "") != parked->birth || lseek(descriptor, parked->offset, SEEK_SET) < 0) {
    close(descriptor);
    errno = ESTALE;
    return false;
  }
  stream->descriptor = descriptor;
  stream->parked = NULL;
  free(parked);
  flc_note_descriptor(descriptor);
  return true;
}

/* A new descriptor is the lowest that was free. If it is near the limit, a collection closes the streams of dead
 * leases. If the next one is too, it has not helped. */
void flc_note_descriptor(int descriptor) {
  static bool was_short;
  static size_t collections_then;
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  rlim_t spare = limit.rlim_cur / 2 < SPARE_DESCRIPTORS ? limit.rlim_cur / 2 : SPARE_DESCRIPTORS;
  bool is_short = (rlim_t)descriptor + spare >= limit.rlim_cur, any_leased = false;
  for (size_t slot = 0; is_short && slot < flc_stream_slots; slot++) {
    const Stream *stream = flc_streams[slot];
    any_leased |= stream && stream->is_leased && stream->descriptor >= 0 && stream->descriptor != descriptor;
  }
  if (any_leased) flc_request_major();
  if (any_leased && was_short && flc_memory.collections > collections_then) {
    for (size_t slot = 0; slot < flc_stream_slots; slot++)
      if (flc_streams[slot] && flc_streams[slot]->descriptor != descriptor) park(flc_streams[slot]);
  }
  was_short = any_leased;
  collections_then = flc_memory.collections;
}

/* Opening --------------------------------------------------------------------------------------------------- */

static int open_file(const char *path, int flags) {
  struct stat file;
  if (stat(path, &file) == 0) {
    if (S_ISDIR(file.st_mode)) {
      errno = EISDIR;
      return -1;
    }
    settle(&file, flags == O_RDONLY ? FILE_READ : flags & O_APPEND ? FILE_APPEND : FILE_CHANGE);
  }
  return open_descriptor(path, flags);
}

/* The path is ground, and the mode is the position of a constructor of IOMode. */
Value flc_streamOpen(Value path, Value mode) {
  static const int flags_of[] = {O_RDONLY, O_WRONLY | O_CREAT | O_TRUNC, O_WRONLY | O_CREAT | O_APPEND};
  int flags = flags_of[small_of(mode)];
  size_t length;
  char *name = flc_text(path, &length);
  bool has_null = strlen(name) != length;
  int descriptor = has_null ? -1 : open_file(name, flags);
  Value result;
  if (descriptor < 0) {
    result = flc_raise(ERROR_IO, "cannot open %s: %s", name, has_null ? "the path holds a null character" : strerror(errno));
  } else {
    result = flags == O_RDONLY ? flc_stream_adopt(name, descriptor, -1) : flc_stream_adopt(name, -1, descriptor);
  }
  free(name);
  return result;
}
