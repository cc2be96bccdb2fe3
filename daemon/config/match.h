/* The clause `match "REGEX"`: a POSIX extended regular expression, with a bounded cost. */
#pragma once

#include "daemon/base/why.h"

enum { MATCH_MOST = 256 }; /* Bytes in an expression. */

/* Returns 0, or -1 after setting `why`. */
int match_check(const char *expression, struct why *why);

/* The first group of the first match, or all of the match if there is no group, for the caller to
 * free. NULL after setting `why`, which never quotes the text. */
char *match_find(const char *expression, const char *text, struct why *why);
