/* Looking a word up in a list. Each list ends with NULL. */
#pragma once

#include <fnmatch.h>
#include <strings.h>

#include "proto/base/util.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static inline bool is_one_of(const char *word, const char *const *words)
{
    while (*words && !streq(word, *words))
        words++;
    return *words;
}

static inline bool is_one_of_any_case(const char *word, const char *const *words)
{
    while (*words && strcasecmp(word, *words) != 0)
        words++;
    return *words;
}

/* The length of the first of `words` that the text starts with, in any letter case. 0 for none. */
static inline size_t leading_word(const char *text, const char *const *words)
{
    while (*words && strncasecmp(text, *words, strlen(*words)) != 0)
        words++;
    return *words ? strlen(*words) : 0;
}

/* The index of the first shell pattern, such as "veth*", that matches the text. -1 for none. */
static inline int pattern_index(const char *text, const char *const *patterns)
{
    for (int i = 0; patterns[i]; i++)
        if (fnmatch(patterns[i], text, 0) == 0)
            return i;
    return -1;
}
