/* A test of a value, such as "temp above 80", "door=open" or "{used / size} >= {limit}". Pages,
 * items and alert rules all use it. */
#pragma once

#include "daemon/values/expression.h"

enum test {
    TEST_EXISTS, /* There is no test: the value must exist and not be empty. */
    TEST_MISSING,
    TEST_EQUAL,
    TEST_ABOVE,
    TEST_AT_LEAST,
    TEST_BELOW,
    TEST_AT_MOST,
};

/* What a value is compared with: an expression, or else a text for TEST_EQUAL, or else a number. */
struct limit {
    char *expression, *text;
    struct number number;
};

/* It owns its strings. */
struct condition {
    char *subject; /* An expression. */
    enum test test;
    bool negated;
    struct limit limit;
    char *field; /* For the field "if" or "unless" of an item: what the client sent. */
};

static inline bool test_has_order(enum test test)
{
    return test >= TEST_ABOVE;
}

/* Frees the strings. condition_free frees the struct too, and accepts NULL. */
void condition_clear(struct condition *condition);
void condition_free(struct condition *condition);

/* With a missing value on either side, every test but TEST_MISSING is false, even if negated. */
bool condition_holds(const struct condition *condition, const struct facts *facts);

/* The measure in which a text with a unit is compared with the limit. */
enum measure limit_measure(const struct limit *limit);

void condition_visit_names(const struct condition *condition, name_fn *visit, void *context);

/* A copy with other names in its expressions, for condition_clear. */
struct condition condition_replace(const struct condition *condition, replace_fn *replace,
                                   const void *context);

/* Puts in the values that `own` has. Returns whether that leaves no other value to wait for. */
bool condition_fill_in(struct condition *condition, const struct facts *own);
