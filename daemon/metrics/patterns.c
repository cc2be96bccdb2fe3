#include "daemon/metrics/patterns.h"

#include <stdio.h>
#include <stdlib.h>

#include "proto/base/util.h"

static const char *after_number(const char *name)
{
    char *end;

    if (*name < '1' || *name > '9')
        return name;
    long number = strtol(name, &end, 10);
    return number >= 2 && number <= DISKS_MOST ? end : name;
}

bool name_matches(const char *pattern, const char *name)
{
    for (; *pattern; pattern++) {
        if (*pattern == '#')
            name = after_number(name);
        else if (*pattern != *name++)
            return false;
    }
    return pattern[-1] == '.' ? *name : !*name;
}

const char *name_numbered(const char *pattern, size_t index, char name[NAME_SIZE])
{
    const char *mark = strchrnul(pattern, '#');

    /* A precision of 0 prints nothing for a zero. */
    snprintf(name, NAME_SIZE, "%.*s%.0zu%s", (int)(mark - pattern), pattern,
             *mark && index ? index + 1 : 0, *mark ? mark + 1 : "");
    return name;
}
