/* The external operations of the package `bindata`. Any handle takes bytes, so a binary file is opened as any other. */
#define FLC_MODULE "System.IO.BinaryFile"
#include <flc.h>

#include <inttypes.h>

FLC_EXTERNAL(prim_openBinaryFile, path, mode) {
  return flc_open(flc_to_string(path), flc_is(mode, "ReadMode") ? FLC_READ : flc_is(mode, "WriteMode") ? FLC_WRITE : FLC_APPEND);
}

FLC_EXTERNAL(prim_hGetByte, handle) {
  uint8_t byte;
  if (flc_read(handle, &byte, 1) == 0) flc_error("cannot read a byte from %s: end of file", flc_handle_name(handle));
  return flc_from_int(byte);
}

FLC_EXTERNAL(prim_hPutByte, handle, number) {
  int64_t n = flc_to_int(number);
  if (n < 0 || n > UINT8_MAX) flc_error("cannot write %" PRId64 " to %s: it is not a byte", n, flc_handle_name(handle));
  flc_write(handle, &(uint8_t){(uint8_t)n}, 1);
  return flc_unit();
}
