/* /proc/self/cgroup names the process's group in each hierarchy, and /proc/self/mountinfo tells where which part of
 * a hierarchy can be seen. A machine may have both versions at once. */
#include "memory/cgroup.h"

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  /* The type of the file system, the controller that it must have, its usual place, and the file with the limit. */
  const char *type, *controller, *usual_mount, *limit_file;
  char group[PATH_MAX];
} Hierarchy;

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static FILE *open_in(const char *folder, const char *name) {
  char path[PATH_MAX];
  return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* The number after `label` at the start of a line. `max` is none. */
static size_t size_in(const char *folder, const char *name, const char *label) {
  FILE *file = open_in(folder, name);
  if (!file) return SIZE_MAX;
  size_t size = SIZE_MAX, length = strlen(label);
  for (char line[128]; fgets(line, sizeof line, file);)
    if (strncmp(line, label, length) == 0 && sscanf(line + length, "%zu", &size) == 1) break;
  fclose(file);
  return size;
}

/* The least limit from the group up to `top`, which is the group that is mounted at `mount`. */
static size_t limit_under(const Hierarchy *hierarchy, const char *root, const char *mount, const char *top) {
  size_t length = strcmp(top, "/") ? strlen(top) : 0, limit = SIZE_MAX;
  const char *below = hierarchy->group + length;
  if (strncmp(hierarchy->group, top, length) || (*below && *below != '/') || strncmp(below, "/../", 4) == 0) return limit;
  char folder[PATH_MAX];
  if (snprintf(folder, sizeof folder, "%s%s%s", root, mount, strcmp(below, "/") ? below : "") >= PATH_MAX) return limit;
  for (;;) {
    limit = least(limit, size_in(folder, hierarchy->limit_file, ""));
    char *slash = strrchr(folder + strlen(root) + strlen(mount), '/');
    if (!slash) break;
    *slash = '\0';
  }
  if (!*hierarchy->controller) return limit;
  /* The first version also tells of the groups that cannot be seen. There are none above the one with this file. */
  FILE *topmost = open_in(folder, "release_agent");
  if (topmost) fclose(topmost);
  return topmost ? limit : least(limit, size_in(folder, "memory.stat", "hierarchical_memory_limit "));
}

static bool lists(const char *items, const char *item) {
  size_t length = strlen(item);
  for (const char *at = items;; at++) {
    if (strncmp(at, item, length) == 0 && (!at[length] || at[length] == ',')) return true;
    if (!(at = strchr(at, ','))) return false;
  }
}

/* A line is `number:controllers:group`. */
static void note_group(Hierarchy *hierarchy, const char *line) {
  char controllers[256] = "";
  const char *first = strchr(line, ':'), *second = first ? strchr(first + 1, ':') : NULL;
  if (!second) return;
  sscanf(first + 1, "%255[^:]", controllers);
  if (lists(controllers, hierarchy->controller))
    snprintf(hierarchy->group, sizeof hierarchy->group, "%.*s", (int)strcspn(second + 1, "\n"), second + 1);
}

/* A space is written `\040`. */
static char *unescaped(char *path) {
  char *to = path;
  for (const char *from = path; *from; to++) {
    unsigned code;
    bool is_escape = *from == '\\' && strlen(from) >= 4 && sscanf(from + 1, "%3o", &code) == 1;
    *to = is_escape ? (char)code : *from;
    from += is_escape ? 4 : 1;
  }
  *to = '\0';
  return path;
}

/* A line is `id parent device top mount ... - type source options`. */
static size_t limit_of_mount(const Hierarchy *hierarchy, const char *root, const char *line) {
  char type[16], options[256], top[4096], mount[4096];
  const char *rest = strstr(line, " - cgroup");
  if (!rest || sscanf(rest, " - %15s %*s %255s", type, options) != 2 || strcmp(type, hierarchy->type)) return SIZE_MAX;
  if (*hierarchy->controller && !lists(options, hierarchy->controller)) return SIZE_MAX;
  if (sscanf(line, "%*s %*s %*s %4095s %4095s", top, mount) != 2) return SIZE_MAX;
  bool is_usual = strcmp(top, "/") == 0 && strcmp(mount, hierarchy->usual_mount) == 0;
  return is_usual ? SIZE_MAX : limit_under(hierarchy, root, unescaped(mount), unescaped(top));
}

size_t flc_cgroup_limit(const char *root) {
  Hierarchy first = {"cgroup", "memory", "/sys/fs/cgroup/memory", "memory.limit_in_bytes", "/"};
  Hierarchy second = {"cgroup2", "", "/sys/fs/cgroup", "memory.max", "/"};
  char *line = NULL;
  size_t room = 0;
  FILE *file = open_in(root, "proc/self/cgroup");
  while (file && getline(&line, &room, file) > 0) note_group(&first, line), note_group(&second, line);
  if (file) fclose(file);

  size_t limit = least(limit_under(&first, root, first.usual_mount, "/"), limit_under(&second, root, second.usual_mount, "/"));
  file = open_in(root, "proc/self/mountinfo");
  while (file && getline(&line, &room, file) > 0)
    limit = least(limit, least(limit_of_mount(&first, root, line), limit_of_mount(&second, root, line)));
  if (file) fclose(file);
  free(line);
  return limit;
}
