/* Numbers as people and their programs write them, whatever the locale. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "proto/base/clock.h"

enum measure {
    MEASURE_NONE,
    MEASURE_PERCENT,
    MEASURE_SIZE,    /* B, and K to T as powers of 1024, with or without B, iB or /s. */
    MEASURE_BITRATE, /* Such as Mbit/s or Mbps, as powers of 1000. */
    MEASURE_TIME,
    MEASURE_DEGREES,
    MEASURE_OTHER, /* Any other word, such as Volts. */
};

struct number {
    double written; /* Without regard to its unit. */
    double value;   /* In bytes, bytes a second, seconds or °C; otherwise as written. */
    enum measure measure;
    bool ambiguous; /* "1,234": it is given as 1234, but may mean a thousandth of that. */
};

/* Reads a number with no unit from the very start of `text`: "12", "012", "+12", ".5", "12,5",
 * "1e3", "0x1f", "1,234,567", "1.234,5". Returns what follows, or NULL if there is none. */
const char *number_scan(const char *text, struct number *number);

/* Past whatever may stand between a number and its unit, such as a tab or a no-break space. */
const char *number_skip_blanks(const char *text);

/* The unit of time that the first `length` bytes of `word` name: MINUTE for "min". 0 for none. */
usec_t duration_unit(const char *word, size_t length);

/* Gives a scanned number the unit that is the first `length` bytes of `word`. False, with nothing
 * changed, if that could be no unit at all. */
bool number_set_unit(struct number *number, const char *word, size_t length);

/* Reads a whole text that is one number and at most one unit, with any blanks around them: "12%",
 * "48.3'C", "10 GB", "230.0 Volts". */
bool number_read(const char *text, struct number *number);

/* What a bar or a graph shows of it. A size's unit changes as it grows, so that one counts. */
static inline double number_amount(const struct number *number)
{
    return number->measure == MEASURE_SIZE ? number->value : number->written;
}
