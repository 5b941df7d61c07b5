/* The interface for external operations in C. `docs/c.md` is its manual.
 *
 * The file `M.flc.c` beside `M.curry` defines the operations that this module declares `external`:
 *
 *     FLC_EXTERNAL(hypotenuse, a, b) { return flc_from_float(hypot(flc_to_float(a), flc_to_float(b))); }
 *
 * Each argument has been evaluated in full, and has no free variables. If the operation's type ends in `IO t`, the
 * function runs when the action does, and gives a `t`. A newtype is the same as what it wraps.
 *
 * Values, and all memory that these functions give, are good until the external function returns. A function that
 * gets a value of the wrong kind raises an error, as flc_error does. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

typedef struct {
  uint64_t hidden;
} FlcValue;

/* Starts the definition of an external operation, with a name for each of up to twelve arguments. */
#define FLC_EXTERNAL(name, ...) FLC_DEFINE(of_##name, #name, FLC_COUNT(__VA_ARGS__), __VA_ARGS__)

/* Links the program with a library: "z" as `cc -lz` would, or a path with a slash, from the folder of this file. */
#define FLC_LINK(library) static const char FLC_JOIN(flc_link_, __COUNTER__)[] __attribute__((used)) = "flc_link." library

/* Numbers, characters and Booleans ------------------------------------------------------------------------------ */

FlcValue flc_from_int(int64_t n);
/* An integer that does not fit is an error. */
int64_t flc_to_int(FlcValue n);

/* An integer of any size, as decimal digits after an optional minus. */
FlcValue flc_from_decimal(const char *digits);
const char *flc_to_decimal(FlcValue n);

FlcValue flc_from_float(double x);
double flc_to_float(FlcValue x);

/* A character is a Unicode code point. */
FlcValue flc_from_char(uint32_t code);
uint32_t flc_to_char(FlcValue c);

FlcValue flc_from_bool(bool truth);
bool flc_to_bool(FlcValue truth);

FlcValue flc_unit(void);

/* Strings and lists --------------------------------------------------------------------------------------------- */

/* UTF-8 that ends in a zero byte. A string that holds '\0' is an error. */
FlcValue flc_from_string(const char *text);
const char *flc_to_string(FlcValue string);

/* UTF-8 of a given length. A byte that is not valid there is one of the characters '\xDC80' to '\xDCFF'. */
FlcValue flc_from_bytes(const char *bytes, size_t length);
const char *flc_to_bytes(FlcValue string, size_t *length);

FlcValue flc_from_array(const FlcValue *elements, size_t length);
FlcValue *flc_to_array(FlcValue list, size_t *length);

FlcValue flc_nil(void);
FlcValue flc_cons(FlcValue first, FlcValue rest);

/* Tuples and constructors --------------------------------------------------------------------------------------- */

#define flc_tuple(...) flc_construct_from(FLC_MODULE, NULL, FLC_VALUES(__VA_ARGS__))

/* `flc_construct("Just", x)`. The constructor is looked for in this module, then in the Prelude, then in all others.
 * Its name may be qualified, as in "Data.Time.ClockTime". */
#define flc_construct(name, ...) flc_construct_from(FLC_MODULE, name, FLC_VALUES(__VA_ARGS__))

/* The same with the fields in an array, and the module that is looked in first. No name stands for a tuple. */
FlcValue flc_construct_from(const char *module, const char *name, const FlcValue *fields, size_t count);

/* The unqualified name of a value's constructor, and whether it is this one. */
const char *flc_constructor(FlcValue value);
bool flc_is(FlcValue value, const char *constructor);

/* The fields of a constructor or tuple, counted from 0. */
size_t flc_field_count(FlcValue value);
FlcValue flc_field(FlcValue value, size_t index);

/* Things of C's own --------------------------------------------------------------------------------------------- */

/* A value of a type that is declared `external data`. Freeing what it points to is up to the program. */
FlcValue flc_from_pointer(void *pointer);
void *flc_to_pointer(FlcValue value);

/* Handles ------------------------------------------------------------------------------------------------------- */

/* In the order of the constructors of `IOMode`. */
typedef enum { FLC_READ, FLC_WRITE, FLC_APPEND } FlcMode;

/* As `openFile` and `hClose`. */
FlcValue flc_open(const char *path, FlcMode mode);
void flc_close(FlcValue handle);

/* A handle that owns open descriptors, which should be close-on-exec. A missing direction is -1, and the two may be
 * the same. The name is for messages. `hGetContents` reads a pipe or socket to its end before it returns. */
FlcValue flc_from_descriptors(const char *name, int input, int output);

/* Takes the handles of pipes to a child's standard streams. While the program waits for one, it reads ahead from the
 * last two, so a full pipe does not stop both processes. Their descriptors no longer block. */
void flc_join_pipes(FlcValue input, FlcValue output, FlcValue error);

/* The path of a handle, or the name that it was given. */
const char *flc_handle_name(FlcValue handle);

/* Flushes a handle and gives its descriptor for a direction. What the handle has read ahead is not there again. */
int flc_to_descriptor(FlcValue handle, FlcMode direction);

/* Bytes by way of a handle's buffer. Reading waits for one and gives how many it got, which is 0 at the end. */
size_t flc_read(FlcValue handle, void *bytes, size_t most);
void flc_write(FlcValue handle, const void *bytes, size_t length);

/* Files and processes ------------------------------------------------------------------------------------------- */

/* To be called before a file is used by its path; renaming or removing it counts as writing. What the program wrote
 * to it takes effect, and what `readFile` gave for it keeps its text. */
void flc_settle(const char *path, FlcMode use);

/* The same for any use of any file. It flushes every handle. */
void flc_settle_all(void);

/* Settles all files, and starts a program that is looked for in `PATH`. The arguments start with its name and end in
 * a null pointer. Its standard streams are these descriptors, or this program's for -1. It gets none of the handles,
 * and signals as this program got them. Gives its process, for `waitpid`; or -1, and sets `errno`. */
pid_t flc_spawn(const char *const arguments[], int input, int output, int error);

/* Flushes every handle and ends the program. */
_Noreturn void flc_exit(int status);

/* Memory ------------------------------------------------------------------------------------------------------- */

/* Room that is freed when the external function returns or raises an error. */
void *flc_scratch(size_t bytes);

/* Stores a value where it stays good between calls, until that place is forgotten. Backtracking does not undo it. */
void flc_keep(FlcValue *place, FlcValue value);
void flc_forget(FlcValue *place);

/* What the program has used: milliseconds, the bytes that the heap holds now and has ever given out, collections. */
typedef struct {
  int64_t processor_time, elapsed_time, heap, allocated, collections;
} FlcUsage;

FlcUsage flc_usage(void);

/* Errors -------------------------------------------------------------------------------------------------------- */

/* Leaves the external function with an `IOError`, which `catch` can handle. Free what it has acquired first. */
_Noreturn void flc_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, with a colon and the system's words for `errno` after the message. */
_Noreturn void flc_system_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* What the macros above are made of ----------------------------------------------------------------------------- */

/* flc defines FLC_MODULE, and learns from the symbol what is defined and how many arguments that takes. The name comes
 * as a part of an identifier and as a string, since by itself it may be a macro, such as `errno`. */
#define FLC_DEFINE(id, name, count, ...)                                                                               \
  static FlcValue flc_body_##id(FLC_PARAMETERS(count, __VA_ARGS__));                                                   \
  static FlcValue flc_unpack_##id(const FlcValue *arguments __attribute__((unused))) {                                 \
    return flc_body_##id(FLC_JOIN(FLC_ELEMENTS_, count));                                                              \
  }                                                                                                                    \
  FlcValue flc_entry_##id(FLC_PARAMETERS(count, __VA_ARGS__))                                                          \
      __asm__("flc_external." FLC_MODULE "." name "." FLC_TEXT(count));                                                \
  FlcValue flc_entry_##id(FLC_PARAMETERS(count, __VA_ARGS__)) {                                                        \
    return flc_run_external(name, flc_unpack_##id, (const FlcValue[]){{0}, __VA_ARGS__} + 1);                          \
  }                                                                                                                    \
  static FlcValue flc_body_##id(FLC_PARAMETERS(count, __VA_ARGS__))

FlcValue flc_run_external(const char *name, FlcValue (*body)(const FlcValue *), const FlcValue *arguments);

#define FLC_JOIN(a, b) FLC_JOIN_NOW(a, b)
#define FLC_JOIN_NOW(a, b) a##b
#define FLC_TEXT(a) FLC_TEXT_NOW(a)
#define FLC_TEXT_NOW(a) #a
#define FLC_VALUES(...) (const FlcValue[]){{0}, __VA_ARGS__} + 1, sizeof((FlcValue[]){{0}, __VA_ARGS__}) / sizeof(FlcValue) - 1

#define FLC_COUNT(...) FLC_THIRTEENTH(__VA_ARGS__ __VA_OPT__(, ) 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, )
#define FLC_THIRTEENTH(a, b, c, d, e, f, g, h, i, j, k, l, count, ...) count

#define FLC_PARAMETERS(count, ...) FLC_JOIN(FLC_PARAMETERS_, count)(__VA_ARGS__)
#define FLC_PARAMETERS_0() void
#define FLC_PARAMETERS_1(a) FlcValue a
#define FLC_PARAMETERS_2(a, ...) FlcValue a, FLC_PARAMETERS_1(__VA_ARGS__)
#define FLC_PARAMETERS_3(a, ...) FlcValue a, FLC_PARAMETERS_2(__VA_ARGS__)
#define FLC_PARAMETERS_4(a, ...) FlcValue a, FLC_PARAMETERS_3(__VA_ARGS__)
#define FLC_PARAMETERS_5(a, ...) FlcValue a, FLC_PARAMETERS_4(__VA_ARGS__)
#define FLC_PARAMETERS_6(a, ...) FlcValue a, FLC_PARAMETERS_5(__VA_ARGS__)
#define FLC_PARAMETERS_7(a, ...) FlcValue a, FLC_PARAMETERS_6(__VA_ARGS__)
#define FLC_PARAMETERS_8(a, ...) FlcValue a, FLC_PARAMETERS_7(__VA_ARGS__)
#define FLC_PARAMETERS_9(a, ...) FlcValue a, FLC_PARAMETERS_8(__VA_ARGS__)
#define FLC_PARAMETERS_10(a, ...) FlcValue a, FLC_PARAMETERS_9(__VA_ARGS__)
#define FLC_PARAMETERS_11(a, ...) FlcValue a, FLC_PARAMETERS_10(__VA_ARGS__)
#define FLC_PARAMETERS_12(a, ...) FlcValue a, FLC_PARAMETERS_11(__VA_ARGS__)

#define FLC_ELEMENTS_0
#define FLC_ELEMENTS_1 arguments[0]
#define FLC_ELEMENTS_2 FLC_ELEMENTS_1, arguments[1]
#define FLC_ELEMENTS_3 FLC_ELEMENTS_2, arguments[2]
#define FLC_ELEMENTS_4 FLC_ELEMENTS_3, arguments[3]
#define FLC_ELEMENTS_5 FLC_ELEMENTS_4, arguments[4]
#define FLC_ELEMENTS_6 FLC_ELEMENTS_5, arguments[5]
#define FLC_ELEMENTS_7 FLC_ELEMENTS_6, arguments[6]
#define FLC_ELEMENTS_8 FLC_ELEMENTS_7, arguments[7]
#define FLC_ELEMENTS_9 FLC_ELEMENTS_8, arguments[8]
#define FLC_ELEMENTS_10 FLC_ELEMENTS_9, arguments[9]
#define FLC_ELEMENTS_11 FLC_ELEMENTS_10, arguments[10]
#define FLC_ELEMENTS_12 FLC_ELEMENTS_11, arguments[11]
