/* Text with {name:spec|fallback} in it. oledd-protocol(7) has the grammar. */
#pragma once

#include "daemon/base/why.h"
#include "daemon/values/values.h"
#include "proto/base/buffer.h"

enum { EXPANSION_MOST = 4096 }; /* Bytes that a format may expand to. */

/* Where names are looked up. */
struct facts {
    struct values clients; /* These come first. */
    struct values files;   /* Then these, from the files under [values]. */
    struct values metrics;
    bool fahrenheit;
};

/* NULL if it is missing or null. */
const struct value *facts_find(const struct facts *facts, const char *name);

/* Returns 0, or -1 after setting `why`. */
int format_check(const char *format, struct why *why);

/* For a format that passed the check. */
void format_expand(const char *format, const struct facts *facts, struct buffer *out);

/* The same, but each number is as wide as it is likely to get, and every digit is 0. This shape
 * stays the same while the numbers change, so a layout that is measured by it does not move. */
void format_shape(const char *format, const struct facts *facts, struct buffer *out);

/* Reads the reference, such as {cpu:.1}, that starts at `at`. Returns what follows it, or NULL
 * after setting `why`. */
const char *format_take_reference(const char *at, char name[LIMIT_NAME + 1], struct why *why);

/* Appends `text` with its braces doubled, so that it shows as it is. */
void format_quote(struct buffer *out, const char *text);

typedef void name_fn(void *context, const char *name);

/* Calls back with each name that it uses. */
void format_visit_names(const char *format, name_fn *visit, void *context);
