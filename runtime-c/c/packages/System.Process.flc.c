/* The external operations of the package `process`. */
#define FLC_MODULE "System.Process"
#include <flc.h>

#include <errno.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A shell adds this to the number of the signal that has ended a command. */
enum { SIGNALLED = 128 };

FLC_EXTERNAL(getPID) { return flc_from_int(getpid()); }

FLC_EXTERNAL(prim_system, command) {
  const char *text = flc_to_string(command);
  pid_t child = flc_spawn((const char *[]){"/bin/sh", "-c", "--", text, NULL}, -1, -1, -1);
  if (child < 0) flc_system_error("cannot run `%.200s`", text);
  int status;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) flc_system_error("cannot wait for `%.200s`", text);
  }
  return flc_from_int(WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status));
}

FLC_EXTERNAL(prim_exitWith, status) { flc_exit((int)(flc_to_int(status) & 0xff)); }

FLC_EXTERNAL(prim_sleep, seconds) {
  struct timespec left = {.tv_sec = flc_to_int(seconds)};
  while (left.tv_sec >= 0 && nanosleep(&left, &left) != 0 && errno == EINTR) continue;
  return flc_unit();
}
