/* Printing what other clients may have written, so that it stays text and stays on its line. */
#pragma once

#include "proto/json.h"

/* Prints one line, and flushes it for the sake of pipes. */
void output_line(const char *text);

/* Whether the file is meant to be of the type with that suffix. "-" is a PNG on standard output. */
bool output_has_suffix(const char *path, const char *suffix);

/* Writes to the file, or for "-" to standard output. Returns an exit status. */
int output_file(const char *path, const struct buffer *bytes);

/* Appends a value for people to read: strings bare, lists with commas, and null as "--". */
void output_describe(struct buffer *out, const cJSON *value);

enum { TABLE_COLUMNS = 4 };

/* Zero it, set `columns`, and add cells row by row. */
struct table {
    size_t columns;
    size_t widths[TABLE_COLUMNS];
    size_t count;
    struct buffer cells; /* Each followed by a NUL. */
};

void table_add(struct table *table, const char *text);
void table_add_value(struct table *table, const cJSON *value);

/* Prints it with its columns aligned, and frees it. */
void table_print(struct table *table);
