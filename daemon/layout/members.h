/* Repeating an item, or an alert rule, over a list of values. */
#pragma once

#include "daemon/values/condition.h"
#include "daemon/values/format.h"

enum { MEMBERS_MOST = 64 };

struct members {
    char at[MEMBERS_MOST][LIMIT_NAME + 1];
    size_t count;
    size_t listed; /* The first are in the order of a list. The rest are sorted. */
};

/* `list` is a value that holds names, or a pattern with a star. For `key`, see facts_match. */
void members_find(struct members *members, const char *list, const char *key,
                  const struct facts *facts);

struct member {
    const char *name, *list;
    bool is_of_rule; /* Then the pattern itself means the member, and "sd*.size" its neighbour. */
};

/* In a rule, these names mean the value that matched, whatever the pattern is. */
static inline bool member_is_meant(const char *name)
{
    return streq(name, "*") || starts_with(name, "*_");
}

/* These put the member in place of each star in a name. The caller frees the result. */
char *member_in_expression(const char *expression, const struct member *member);
char *member_in_format(const char *format, const struct member *member, const struct facts *facts);
struct condition member_in_condition(const struct condition *condition,
                                     const struct member *member);
