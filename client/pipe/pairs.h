/* Finds named values in what programs print: lines of "name=value" or "name: value", and JSON
 * objects in any layout. All else is skipped. Memory is bounded. */
#pragma once

#include "proto/json.h"
#include "proto/value_rules.h"

/* Set the first three, and zero the rest. */
struct pairs {
    /* Gets a valid name, and must delete the value: a finite number, a string within the protocol's
     * limit, or null to remove the name. */
    void (*take)(void *context, const char *name, cJSON *value);
    void *context;
    bool as_typed; /* Numbers are given as strings. */

    const char *problem; /* Why JSON was last skipped, or NULL. */
    struct buffer held;  /* A line or an object whose end has not come yet. */
    bool in_long_line;
    bool in_broken_json;
};

/* Takes the next piece of UTF-8. After the last, nothing is left to free. */
void pairs_feed(struct pairs *pairs, const char *text, bool last);

/* What a text means as a value: null if it is empty, and a number if JSON would write it so. */
cJSON *pairs_read_value(const char *text, bool as_typed);
