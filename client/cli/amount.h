/* Numbers on the command line, whose unit the shell may have made a word of its own. */
#pragma once

#include "proto/base/number.h"

/* Each looks at an option's value and the words after it, up to a NULL, and says how many of those
 * belong to the value. */

/* As in "10 min" and "1h 30min". */
int duration_words(const char *value, char *const *rest);

/* As in "4 GB". */
int amount_words(const char *value, char *const *rest);

/* Reads a number above 0 that is a count, a size or a time. */
bool amount_read(const char *text, struct number *amount);

/* Reads a number that is a part of `whole`, with any unit that suits that, from the start of
 * `text`. Returns what follows it and its spaces, or NULL. */
const char *amount_scan_part(const char *text, const struct number *whole, struct number *part);

/* From 0 to 100. */
double amount_percent(const struct number *part, const struct number *whole);
