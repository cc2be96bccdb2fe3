/* An error's explanation, carried up to whoever can show it. */
#pragma once

#include "proto/base/util.h"

struct why {
    char text[640];
};

/* Sets the text and returns `result`, so that a failure is one statement. */
PRINTF(3, 4) int why_set(struct why *why, int result, const char *format, ...);

/* Says where it arose: "what" becomes "where: what". */
PRINTF(3, 4) int why_prefix(struct why *why, int result, const char *format, ...);
