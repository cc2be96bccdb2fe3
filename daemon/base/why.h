/* The text of an error, passed up to the caller that can show it. */
#pragma once

#include "proto/base/util.h"

struct why {
    char text[640];
};

/* Sets the text and returns `result`, so that a failure is one statement. */
PRINTF(3, 4) int why_set(struct why *why, int result, const char *format, ...);

/* Adds where the error happened: "what" becomes "where: what". Returns `result`. */
PRINTF(3, 4) int why_prefix(struct why *why, int result, const char *format, ...);

/* For a word that is not among `known`, which ends with NULL. Suggests the nearest. Returns -1. */
int why_unknown(struct why *why, const char *noun, const char *word, const char *const *known);
