/* Text in columns, as df and ps print it. Wrapping it at words would scramble the columns. */
#pragma once

#include <stdbool.h>

enum { TABLE_MOST = 4096 }; /* The characters of a row that are looked at. */

bool table_is(const char *text);

/* Closes each gap between columns to one space, and moves the columns that still do not fit in
 * `limit` characters to a block of rows below. Stops after `lines`. The caller frees the result. */
char *table_fold(const char *text, int limit, int lines);
