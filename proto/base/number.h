/* Numbers as people and their programs write them, whatever the locale. */
#pragma once

#include <math.h>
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
    MEASURE_MOMENT, /* A date and time. Only the daemon reads these. */
    MEASURE_METRIC, /* For what is asked for: watts for "1.5 kW". Such a text is MEASURE_OTHER. */
    MEASURE_OTHER,  /* Any other word, such as Volts. */
};

struct number {
    double written; /* The number itself, not converted by its unit. */
    double value;   /* In bytes, bytes a second, seconds or °C; otherwise as written. */
    enum measure measure;
    double prefix; /* For a metric unit: 1000 for kW, and 1 for W. Otherwise 0. */
    char metric_unit[8];
    bool ambiguous; /* As in "1,234", which is read as 1234 but may mean 1.234. */
};

/* Ends a sentence about an ambiguous number: "could mean 1234 or 1.234: ...". */
struct ambiguity {
    char text[96];
};

struct ambiguity number_ambiguity(const struct number *number);

/* Reads a number with no unit from the very start of `text`: "12", "012", "+12", ".5", "12,5",
 * "1e3", "0x1f", "1,234,567", "1.234,5". Returns what follows, or NULL if there is none. */
const char *number_scan(const char *text, struct number *number);

/* Skips the blanks between a number and its unit, such as a tab or a no-break space. */
const char *number_skip_blanks(const char *text);

/* The unit of time that the first `length` bytes of `word` name: MINUTE for "min". 0 for none. */
usec_t duration_unit(const char *word, size_t length);

/* Sets the unit of a scanned number to the first `length` bytes of `word`. If that cannot be a
 * unit, returns false and changes nothing. */
bool number_set_unit(struct number *number, const char *word, size_t length);

/* Reads a whole text that is one number and at most one unit, with any blanks around them: "12%",
 * "48.3'C", "10 GB", "230.0 Volts". */
bool number_read(const char *text, struct number *number);

/* 1500 for "1.5 kW". Dividing keeps "1100 mV" exactly equal to 1.1. */
static inline double number_without_prefix(const struct number *number)
{
    if (number->prefix && number->prefix < 1)
        return number->written / round(1 / number->prefix);
    return number->prefix ? number->written * number->prefix : number->value;
}

/* The number for a bar or a graph. A size is converted to bytes, because its unit changes as it
 * grows: "900 MB", then "1.1 GB". */
static inline double number_amount(const struct number *number)
{
    return number->measure == MEASURE_SIZE ? number->value : number->written;
}
