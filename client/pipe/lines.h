/* Splits a stream of UTF-8 into lines, in bounded memory. */
#pragma once

#include "proto/base/buffer.h"

/* Set the first two, and zero the rest. */
struct lines {
    void (*take)(void *context, const char *line); /* With the end of a long one dropped. */
    void *context;

    struct buffer line;
    bool after_return; /* The last line ended with CR, so an LF that follows ends no other. */
};

/* After the last piece, nothing is left to free. */
void lines_feed(struct lines *lines, const char *text, bool last);
