/* Reading and writing a condition. A `warning` is set for text that is read, but may not mean what
 * was intended. The functions that return text return what follows, or NULL after setting `why`. */
#pragma once

#include "daemon/values/condition.h"

#define CONDITION_SIGNS "<>=!"

/* Reads the condition at the start of a page's line into a zeroed struct, which the caller must
 * clear either way. */
const char *condition_take(struct condition *condition, const char *text, struct why *warning,
                           struct why *why);

/* For the field "if" or "unless" of an item. A text that cannot be read is never true. */
struct condition *condition_from_field(const char *field);

/* The rest is for alert rules, which have more words after the condition. */

/* Sets `test` and `negated`. They stay zero if the text starts with no test. */
const char *condition_take_test(struct condition *condition, const char *text, struct why *why);

/* Reads a number and any known unit, as in "10 GB". NULL, with no `why`, if there is none. */
const char *limit_take_number(struct limit *limit, const char *text, struct why *warning);

/* Whether what follows "is" or "=" is meant as an expression, and not as a text. */
bool limit_is_expression(const char *text);

/* As a rule has it, such as "above" or "is not". */
const char *condition_test_name(const struct condition *condition);

/* A name as it is, and arithmetic in braces. */
void condition_print_subject(const struct condition *condition, struct buffer *out);

/* For a limit that is no text. */
void limit_print(const struct limit *limit, struct buffer *out);
