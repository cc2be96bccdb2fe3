/* Printing what other clients may have written, so that it stays text and stays on its line. */
#pragma once

#include "proto/json.h"

/* Prints one line, and flushes it for the sake of pipes. */
void output_line(const char *text);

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
