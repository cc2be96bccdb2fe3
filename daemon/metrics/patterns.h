/* The patterns by which a reader says what it publishes. A "#" stands for a disk's number, which
 * the first disk does not have. A pattern that ends in a dot is a family: any name may follow. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { DISKS_MOST = 32 };
enum { NAME_SIZE = 32 }; /* Holds any name but those of a family. */

bool name_matches(const char *pattern, const char *name);

/* `patterns` ends with NULL. A request may hold 300,000 names, so the first letter is tried in
 * line. */
static inline bool name_is_among(const char *name, const char *const *patterns)
{
    for (; *patterns; patterns++)
        if (**patterns == *name && name_matches(*patterns, name))
            return true;
    return false;
}

/* Writes what the pattern is called for the disk at `index`, counted from 0. Returns `name`. */
const char *name_numbered(const char *pattern, size_t index, char name[NAME_SIZE]);
