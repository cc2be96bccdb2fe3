/* Repeating an item over a list of values. */
#pragma once

#include "daemon/values/format.h"

enum { MEMBERS_MOST = 64 };

/* Names of values, each within the facts or `text`. */
struct members {
    const char *at[MEMBERS_MOST];
    size_t count;
    char *text; /* The caller frees it. */
};

/* `list` is a value that holds names, or a pattern with a star. */
void members_find(struct members *members, const char *list, const struct facts *facts);

/* These two put the member in place of each star in a name. The caller frees the result. */
char *member_in_name(const char *name, const char *member);
char *member_in_format(const char *format, const char *member, const struct facts *facts);
