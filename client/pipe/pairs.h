/* Finds named values in what programs print: lines of "name=value" or "name: value", and JSON
 * objects in any layout. All else is skipped. Memory is bounded. */
#pragma once

#include "proto/flatten.h"
#include "proto/value_rules.h"

/* Set `out`, and zero the rest. */
struct pairs {
    struct flattener out;

    const char *problem; /* Why JSON was last skipped, or NULL. */
    struct buffer held;  /* A line or an object whose end has not come yet. */
    bool in_long_line;
    bool in_broken_json;
};

/* Takes the next piece of UTF-8. After the last, nothing is left to free. */
void pairs_feed(struct pairs *pairs, const char *text, bool last);
