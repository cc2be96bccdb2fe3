/* Finds named values in what programs print: lines (see pair_line.h), and JSON objects in any
 * layout. All else is skipped. Memory is bounded. */
#pragma once

#include "proto/flatten.h"
#include "proto/value_rules.h"

enum pairs_warning {
    WARN_JSON,
    WARN_SIZE,
    WARN_NAME,
    WARN_TEXT,
    WARN_FIELD,
    WARN_REPEAT,
    WARN_INFINITE
};

/* Set the first four, and zero the rest. */
struct pairs {
    struct flattener out;
    const char *prefix;     /* Before every name. {KEY} in it stands for a field of each object. */
    const char *whole_line; /* The name that gets each line as its value, or NULL. */
    void (*warn)(size_t line, const char *text);

    /* Where the value that is being given comes from. */
    uint64_t object;      /* Which JSON object, from 1; or 0 for a line. */
    uint32_t headings[2]; /* Hashes of the last lone word and the last "name:" above it. */

    uint64_t objects;
    size_t lines;       /* How many have ended. */
    unsigned warned;    /* A bit for each kind. */
    struct buffer held; /* A line or an object whose end has not come yet. */
    bool in_long_line;
    bool in_broken_json;
};

/* Takes the next piece of UTF-8. After the last, nothing is left to free. */
void pairs_feed(struct pairs *pairs, const char *text, bool last);

/* Warns about the present line, unless there was a warning of that kind before. */
PRINTF(3, 4) void pairs_warn(struct pairs *pairs, enum pairs_warning kind, const char *format, ...);
