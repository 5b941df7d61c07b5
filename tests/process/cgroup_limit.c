/* Prints the limit that the runtime finds in the tree of files that its argument names. */
#include "memory/cgroup.c"

int main(int count, char **arguments) {
  size_t limit = flc_cgroup_limit(arguments[count - 1]);
  return limit == SIZE_MAX ? puts("none") < 0 : printf("%zu\n", limit) < 0;
}
