/* Numbers with units on the command line. The unit may be a separate argument. */
#pragma once

#include "proto/base/number.h"

/* These two return how many words of `rest`, which ends with NULL, belong to an option's value. */

/* As in "10 min" and "1h 30min". */
int duration_words(const char *value, char *const *rest);

/* As in "4 GB". */
int amount_words(const char *value, char *const *rest);

/* Reads a number above 0 that is a count, a size or a time. */
bool amount_read(const char *text, struct number *amount);

/* Reads a part of the total `whole` from the start of `text`, with its unit if that matches the
 * total's. Returns what follows it and any spaces, or NULL. */
const char *amount_scan_part(const char *text, const struct number *whole, struct number *part);

/* These two read the line of a progress meter, and only a number whose end is there. */

/* The last word such as 42% or 42.5%. */
bool amount_find_percent(const char *line, double *percent);

/* An amount at the start, such as "512 bytes (" or "1.5MiB 0:01", as a percentage of `whole`. */
bool amount_find_bytes(const char *line, const struct number *whole, double *percent);

/* From 0 to 100. */
double amount_percent(const struct number *part, const struct number *whole);
