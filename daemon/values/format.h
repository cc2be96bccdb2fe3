/* Text with {expression:spec|fallback} in it. oledd-protocol(7) has the grammar. */
#pragma once

#include "daemon/values/expression.h"

enum { EXPANSION_MOST = 4096 }; /* Bytes that a format may expand to. */

/* Returns 0, or -1 after setting `why`. */
int format_check(const char *format, struct why *why);

/* For a format that passed the check. */
void format_expand(const char *format, const struct facts *facts, struct buffer *out);

/* The same, but each number is as wide as it is likely to get, and every digit is 0. This shape
 * stays the same while the numbers change, so a layout that is measured by it does not move. */
void format_shape(const char *format, const struct facts *facts, struct buffer *out);

/* Whether a value with the unit "icon" names no icon. If so, `why` says which. */
bool format_lacks_icon(const char *format, const struct facts *facts, struct why *why);

/* Reads the reference, such as {cpu:.1}, that starts at `at`. Returns what follows it, or NULL
 * after setting `why`. */
const char *format_take_reference(const char *at, struct why *why);

/* Whether that reference changes with the time although its value stays, as {backup:ago} does. */
bool format_counts_time(const char *at);

/* Appends `text` with its braces doubled, so that it shows as it is. */
void format_quote(struct buffer *out, const char *text);

/* Calls back with each name that it uses. */
void format_visit_names(const char *format, name_fn *visit, void *context);
