#include <flc.h>
#include <limits.h>
#include <math.h>
#include <unistd.h>

FLC_LINK("m");

FLC_EXTERNAL(adler, text) {
  size_t length;
  const char *bytes = flc_to_bytes(text, &length);
  if (length == 0) return flc_construct("Empty");
  int64_t low = 1, high = 0;
  for (size_t i = 0; i < length; i++) {
    low = (low + (unsigned char)bytes[i]) % 65521;
    high = (high + low) % 65521;
  }
  return flc_construct("Report", flc_from_int((int64_t)length), flc_tuple(flc_from_int(low), flc_from_int(high)));
}

FLC_EXTERNAL(cubeRoot, x) { return flc_from_float(cbrt(flc_to_float(x))); }

FLC_EXTERNAL(linkTarget, path) {
  const char *name = flc_to_string(path);
  char target[PATH_MAX];
  ssize_t length = readlink(name, target, sizeof target);
  if (length < 0) flc_system_error("cannot read the link %s", name);
  return flc_from_bytes(target, (size_t)length);
}
