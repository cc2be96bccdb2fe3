/* Finds names in a page or a rule that are probably mistakes. */
#pragma once

#include "daemon/config/config.h"

typedef void warning_fn(void *context, const char *text);

/* Set the first four fields, and zero the rest. */
struct name_review {
    const struct config *config;
    const struct facts *facts;
    warning_fn *warn;
    void *context;
    struct values seen;
};

/* A name_fn. Warns once if no value has the name, and it is similar to the name of a metric or of
 * a line in [values], or looks like arithmetic. */
void name_review_add(void *review, const char *name);
void name_review_end(struct name_review *review);

/* Finds the known name that is nearest to a typed one. Set `typed`, and zero the rest. */
struct name_search {
    const char *typed;
    char best[LIMIT_NAME + 1]; /* Empty if none is near. */
    int distance;
};

void name_search_try(void *search, const char *known);

/* Warns of each value that a bar or a graph needs as a number, and that is none. */
void review_gauges(const struct scene *scene, warning_fn *warn, void *context);

/* Warns of each value that is far outside the range of its bar. */
void review_ranges(const struct scene *scene, warning_fn *warn, void *context);
