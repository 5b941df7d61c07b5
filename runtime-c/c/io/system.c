/* What a program can learn about its process: arguments, environment, host and clocks. Strings come ground. */
#include "services.h"
#include <errno.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <time.h>

static Value string_of(const char *text) { return flc_string(text, strlen(text), NIL); }

Value flc_programArguments(void) {
  Value arguments = NIL;
  for (int i = flc_argc - 1; i > 0; i--) arguments = cons(string_of(flc_argv[i]), arguments);
  return arguments;
}

Value flc_programName(void) {
  const char *path = flc_argc > 0 ? flc_argv[0] : "", *slash = strrchr(path, '/');
  return string_of(slash ? slash + 1 : path);
}

Value flc_hostName(void) {
  struct utsname system;
  if (uname(&system) != 0) return flc_raise(ERROR_IO, "cannot find the host's name: %s", strerror(errno));
  return string_of(system.nodename);
}

Value flc_environmentGet(Value variable) {
  char *name = flc_text(variable, NULL);
  const char *value = getenv(name);
  free(name);
  return value ? string_of(value) : NIL;
}

static Value environment_changed(int status, char *name) {
  Value result = UNIT;
  if (status != 0)
    result = flc_raise(ERROR_IO, "cannot change the environment variable \"%s\": %s", name, strerror(errno));
  free(name);
  return result;
}

Value flc_environmentSet(Value variable, Value string) {
  char *name = flc_text(variable, NULL), *value = flc_text(string, NULL);
  Value result = environment_changed(setenv(name, value, true), name);
  free(value);
  return result;
}

Value flc_environmentUnset(Value variable) {
  char *name = flc_text(variable, NULL);
  return environment_changed(unsetenv(name), name);
}

/* The status is between 0 and 255. */
Value flc_exitProgram(Value status) { flc_exit((int)small_of(status)); }

/* The part of flc's version at a position: major, minor, revision. */
Value flc_versionPart(Value position) {
  static const int parts[] = {FLC_VERSION_PARTS};
  return small(parts[small_of(position)]);
}

static int64_t milliseconds_of(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static int64_t start_time;

__attribute__((constructor)) static void note_start_time(void) { start_time = milliseconds_of(CLOCK_MONOTONIC); }

Value flc_processorTime(void) { return small(milliseconds_of(CLOCK_PROCESS_CPUTIME_ID)); }
Value flc_elapsedTime(void) { return small(milliseconds_of(CLOCK_MONOTONIC) - start_time); }
