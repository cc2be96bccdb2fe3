/* Patterns for the names that a reader publishes. A "#" stands for a disk's number: "disk#_free"
 * matches disk_free and disk2_free. A pattern that ends in a dot is a family: "temp." matches
 * temp.gpu. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { DISKS_MOST = 32 };
enum { NAME_SIZE = 32 }; /* Holds any name but those of a family. */

bool name_matches(const char *pattern, const char *name);

/* `patterns` ends with NULL. A request may hold 300,000 names, so the first letter is compared
 * inline, for speed. */
static inline bool name_is_among(const char *name, const char *const *patterns)
{
    for (; *patterns; patterns++)
        if (**patterns == *name && name_matches(*patterns, name))
            return true;
    return false;
}

/* Writes the name for the disk at `index`: "disk2_free" for "disk#_free" and 1. Returns `name`. */
const char *name_numbered(const char *pattern, size_t index, char name[NAME_SIZE]);
