/* The external operations of the package `profiling`, but for `garbageCollect`, which is in Curry.
 *
 * The collector cannot be turned off. While it is said to be, `Heap` is what the heap would hold without it. */
#define FLC_MODULE "Debug.Profile"
#include <flc.h>

#include <sys/resource.h>

extern const char __executable_start[], etext[];

static bool is_off;
static FlcUsage when_turned_off;

static FlcValue item(const char *name, int64_t amount) { return flc_tuple(flc_construct(name), flc_from_int(amount)); }

FLC_EXTERNAL(getProcessInfos) {
  FlcUsage usage = flc_usage();
  struct rusage system;
  getrusage(RUSAGE_SELF, &system);
  FlcValue items[] = {
      item("RunTime", usage.processor_time),
      item("ElapsedTime", usage.elapsed_time),
      item("Memory", (int64_t)system.ru_maxrss * 1024),
      item("Code", etext - __executable_start),
      item("Heap", is_off ? when_turned_off.heap + usage.allocated - when_turned_off.allocated : usage.heap),
      item("GarbageCollections", usage.collections),
  };
  return flc_from_array(items, sizeof items / sizeof *items);
}

FLC_EXTERNAL(garbageCollectorOff) {
  if (!is_off) when_turned_off = flc_usage();
  is_off = true;
  return flc_unit();
}

FLC_EXTERNAL(garbageCollectorOn) {
  is_off = false;
  return flc_unit();
}
