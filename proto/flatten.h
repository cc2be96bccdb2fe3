/* Turns JSON into named values: {"fans":[{"rpm":900}]} gives fans.0.rpm. */
#pragma once

#include "proto/json.h"

struct flattener {
    /* Gets a valid name, and must delete the value: a finite number, a string within the protocol's
     * limit, or null to remove the name. */
    void (*take)(void *context, const char *name, cJSON *value);

    /* Gets a pattern (see value_rules.h) for the old values that a list or a null replaces, before
     * the new values. An object replaces nothing, as devices often send only the members that
     * changed. May be NULL. */
    void (*remove)(void *context, const char *pattern);

    void *context;
    bool as_typed; /* Numbers are given as strings. */

    bool skipped_name, cut_text; /* Set when a name or a string was too long. */
};

/* `json` is an object or a list from json_parse_printed. Each name starts with `prefix`, such as
 * "ups." or "". A number with more digits than a double holds is given as a string. */
void flatten_json(struct flattener *flattener, const char *prefix, const cJSON *json);

/* The index of the item, if a list without a prefix could have made this name: 2 for "2.id".
 * Otherwise LIMIT_VALUES, as for "007" or the address "10.0.0.1". */
size_t flatten_top_index(const char *name);

/* Gives one value to `take`, within the protocol's limits. */
void flatten_give(struct flattener *flattener, const char *name, cJSON *value);

/* What a text means as a value: null if it is empty, and a number if JSON would write it so. */
cJSON *flatten_read_text(const char *text, bool as_typed);
