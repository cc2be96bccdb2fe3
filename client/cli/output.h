/* Errors, files and tables. Text may come from other clients, so control characters are escaped. */
#pragma once

#include "proto/canvas.h"
#include "proto/json.h"

/* A function that returns an exit status has already printed what went wrong. */
enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_NO_DAEMON = 69 };

/* Prints one line on standard error. Returns `status`. */
PRINTF(2, 3) int fail(int status, const char *format, ...);

/* The same for a problem that does not stop the verb. */
#define print_warning(...) ((void)fail(EXIT_DONE, __VA_ARGS__))

/* Makes those two add their text to `errors` instead. NULL ends that. */
void output_collect_errors(struct buffer *errors);

/* Prints one line and flushes it, so that a pipe gets it at once. */
void output_line(const char *text);

/* Ignores letter case. "-" counts as ".png", because it means a PNG on standard output. */
bool output_has_suffix(const char *path, const char *suffix);

/* Writes to the file, or for "-" to standard output. Returns an exit status. */
int output_file(const char *path, const struct buffer *bytes);

/* Saves a .png or a .pbm. Check the name first, before any work. Both return an exit status. */
int output_check_picture_name(const char *path);
int output_picture(const char *path, const struct canvas *canvas);

/* Appends a value for people to read: strings without quotes, lists with commas, null as "--". */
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
