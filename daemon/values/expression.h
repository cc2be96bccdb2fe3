/* What stands between braces: the name of a value, or arithmetic such as "(used + 1) / size".
 * An expression is passed as its text, which ends at a NUL or at one of ":|}". */
#pragma once

#include "daemon/base/why.h"
#include "daemon/values/facts.h"
#include "proto/base/buffer.h"

enum { EXPRESSION_BYTES = 384, EXPRESSION_OPERANDS = 16, EXPRESSION_DEPTH = 8 };

/* Returns where it ends, or NULL after setting `why`. The other functions need text that passed. */
const char *expression_check(const char *text, struct why *why);

/* Reads "{expression}" into `*copy`, for the caller to free. Returns what follows the closing
 * brace, or NULL after setting `why`. */
const char *expression_take(const char *text, char **copy, struct why *why);

/* Whether it is one name and nothing else. If so, the name is copied. */
bool expression_is_name(const char *text, char name[LIMIT_NAME + 1]);

/* The value that it names, or else `*result` with what the arithmetic gives. NULL if a value is
 * missing, or if the arithmetic has no answer. Texts with a unit are added as `measure`. */
const struct value *expression_value(const char *text, const struct facts *facts,
                                     enum measure measure, struct value *result);

/* The same as a plain number, or NAN. */
double expression_number(const char *text, const struct facts *facts);

/* Writes the numbers that it has had, oldest first, and returns how many. */
size_t expression_history(const char *text, const struct facts *facts,
                          double samples[LIMIT_HISTORY]);

void expression_visit_names(const char *text, name_fn *visit, void *context);

/* Says what replaces a name. It appends another name, or sets `number`, or does nothing. */
typedef void replace_fn(const void *context, const char *name, struct buffer *other,
                        double *number);

/* Appends the expression with its names replaced, and returns where the original ends. */
const char *expression_replace(const char *text, replace_fn *replace, const void *context,
                               struct buffer *out);

/* Replaces each name that `context`, a struct facts, has a value for. */
replace_fn replace_by_numbers;

/* Whether `facts` has a value for every name in it. */
bool expression_is_known(const char *text, const struct facts *facts);
