/* Floats and characters as Curry's literals spell them: for `show`, and for printing a goal's values. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Room for what either function writes. Both give its length; it is ASCII, and not zero-terminated. */
enum { LITERAL_MAX = 32 };

/* The fewest digits that read back as the same number: `0.1`, `-1024.0`, `1.0e-5`, `1.0e+22`, `Infinity`, `NaN`. */
size_t flc_spell_float(double x, char out[LITERAL_MAX]);

/* A character as it stands between two of `quote`, given the one after it, or 0 if there is none. */
size_t flc_spell_character(uint32_t code, char quote, uint32_t next, char out[LITERAL_MAX]);
