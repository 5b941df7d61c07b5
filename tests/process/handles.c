/* Runs in place of a program's goal, and uses adopted descriptors as a package's primitives would. */
#include "io/signals.h"
#include "io/stream.h"
#include <assert.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

Value flc_streamPutChar(Value, Value), flc_streamFlush(Value), flc_streamClose(Value), flc_streamGetLine(Value);
Value flc_streamIsReadable(Value), flc_streamIsWritable(Value), flc_streamWait(Value, Value);
Value flc_streamReserve(Value), flc_streamLease(Value), flc_streamGetChunk(Value), flc_decodeChunk(Value, Value);

enum { RAISED = 0 };

static void put(Value handle, const char *text) {
  while (*text) assert(flc_streamPutChar(handle, character((uint32_t)*text++)) == UNIT);
}

static bool is_text(Value string, const char *text) { return string != RAISED && !strcmp(flc_text(string, NULL), text); }
static bool is_open(int descriptor) { return fcntl(descriptor, F_GETFD) >= 0; }

/* A handle to a child that runs `cat`, over one socket or two pipes. */
static Value to_cat(bool by_socket) {
  int down[2], up[2];
  if (by_socket) {
    assert(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, down) == 0);
    up[0] = down[1], up[1] = down[0];
  } else {
    assert(pipe2(down, O_CLOEXEC) == 0 && pipe2(up, O_CLOEXEC) == 0);
  }
  if (fork() == 0) {
    dup2(down[0], 0), dup2(up[1], 1);
    _exit(execlp("cat", "cat", NULL));
  }
  close(down[0]), close(up[1]);
  return flc_stream_adopt("cat", up[0], down[1]);
}

static void converse(bool by_socket) {
  Value cat = to_cat(by_socket);
  int input = flc_stream_descriptor(cat, false), output = flc_stream_descriptor(cat, true);
  assert((input == output) == by_socket && flc_streamIsReadable(cat) == TRUE && flc_streamIsWritable(cat) == TRUE);
  assert(flc_streamWait(cons(cat, NIL), small(0)) == small(-1));
  put(cat, "one\n");
  assert(is_text(flc_streamGetLine(cat), "one"));
  put(cat, "two\n");
  assert(flc_streamWait(cons(cat, NIL), small(-1)) == small(0) && is_text(flc_streamGetLine(cat), "two"));
  assert(flc_streamClose(cat) == UNIT && !is_open(input) && !is_open(output));
  assert(flc_stream_descriptor(cat, false) == -1 && flc_streamIsReadable(cat) == FALSE);

  cat = to_cat(by_socket);
  flc_streamReserve(cat);
  Value lease = flc_streamLease(cat);
  put(cat, "the rest");
  assert(flc_streamClose(cat) == UNIT && !is_open(input) && !is_open(output));
  assert(is_text(flc_decodeChunk(field(flc_streamGetChunk(lease), 0), NIL), "the rest"));
  assert(flc_streamGetChunk(lease) == NIL);
}

static void write_to_nobody(void) {
  int ends[2];
  assert(pipe(ends) == 0 && close(ends[0]) == 0);
  Value pipe = flc_stream_adopt("a pipe", -1, ends[1]);
  assert(flc_streamIsReadable(pipe) == FALSE && flc_stream_descriptor(pipe, false) == -1);
  put(pipe, "a");
  assert(flc_streamFlush(pipe) == RAISED);
  put(pipe, "b");
  flc_flush_all();
  assert(flc_streamClose(pipe) == RAISED && !is_open(ends[1]));
}

void __wrap_flc_start(void) {
  converse(true);
  converse(false);
  write_to_nobody();
  flc_restore_signals();
  _exit(execlp("grep", "grep", "^Sig[BI]", "/proc/self/status", NULL));
}
