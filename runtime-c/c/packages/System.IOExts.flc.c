/* The external operations of the package `io-extra`: shell commands that run beside the program, behind pipes. */
#define FLC_MODULE "System.IOExts"
#include <flc.h>

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { INPUT, OUTPUT, ERROR, STREAMS };

/* The package has no way to wait for these, so each new command clears away those that have ended. */
typedef struct Child {
  pid_t process;
  struct Child *next;
} Child;

static Child *children;

static void reap(void) {
  for (Child **link = &children, *child; (child = *link);) {
    if (waitpid(child->process, NULL, WNOHANG) == 0) {
      link = &child->next;
    } else {
      *link = child->next;
      free(child);
    }
  }
}

static void adopt(pid_t process) {
  Child *child = malloc(sizeof *child);
  if (!child) return;
  *child = (Child){process, children};
  children = child;
}

/* Starts a command with pipes for so many of its standard streams, and gives this program's ends of them. */
static void start(const char *command, int count, int ours[STREAMS]) {
  reap();
  int theirs[STREAMS] = {-1, -1, -1}, made = 0;
  for (int ends[2]; made < count && pipe2(ends, O_CLOEXEC) == 0; made++) {
    ours[made] = ends[made == INPUT];
    theirs[made] = ends[made != INPUT];
  }
  const char *shell[] = {"/bin/sh", "-c", "--", command, NULL};
  pid_t process = made < count ? -1 : flc_spawn(shell, theirs[INPUT], theirs[OUTPUT], theirs[ERROR]);
  int problem = errno;
  while (made--) {
    close(theirs[made]);
    if (process < 0) close(ours[made]);
  }
  errno = problem;
  if (process < 0) flc_system_error("cannot run `%.200s`", command);
  adopt(process);
}

static FlcValue handle(const char *part, const char *command, int input, int output) {
  char name[256];
  snprintf(name, sizeof name, "%s `%.200s`", part, command);
  return flc_from_descriptors(name, input, output);
}

FLC_EXTERNAL(prim_execCmd, command) {
  const char *text = flc_to_string(command);
  int ends[STREAMS];
  start(text, STREAMS, ends);
  FlcValue input = handle("the input of", text, -1, ends[INPUT]);
  FlcValue output = handle("the output of", text, ends[OUTPUT], -1);
  FlcValue error = handle("the error output of", text, ends[ERROR], -1);
  flc_join_pipes(input, output, error);
  return flc_tuple(input, output, error);
}

FLC_EXTERNAL(prim_connectToCmd, command) {
  const char *text = flc_to_string(command);
  int ends[STREAMS];
  start(text, OUTPUT + 1, ends);
  return handle("the command", text, ends[OUTPUT], ends[INPUT]);
}
