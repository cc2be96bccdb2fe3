/* All the values that a name can mean. */
#pragma once

#include "daemon/values/trends.h"
#include "daemon/values/wall_clock.h"

#define LABEL_SUFFIX "_label"

struct facts {
    struct values clients; /* These come first. */
    struct values files;   /* Then these, from the files under [values]. */
    struct values metrics;
    struct values source_names; /* Each name under [values]. They are in lower case. */
    struct wall_clock *clock;   /* Borrowed, or NULL. */
    struct trends *trends;      /* Borrowed. NULL in a preview, which records nothing. */
    bool fahrenheit;
};

typedef void name_fn(void *context, const char *name);

/* NULL if it is missing or null. */
const struct value *facts_find(const struct facts *facts, const char *name);

/* Calls back with each name that matches a shell pattern, and is neither null nor a label. With a
 * `key` such as ".name", "items.*" gives "items.0" in place of "items.0.name" and "items.0.size". A
 * name may come more than once. */
void facts_match(const struct facts *facts, const char *pattern, const char *key, name_fn *visit,
                 void *context);

/* The plain text after the last wildcard. */
const char *pattern_tail(const char *pattern);
