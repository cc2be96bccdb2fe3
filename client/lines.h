/* Splits a stream in any usual encoding into lines, in bounded memory. */
#pragma once

#include "proto/base/decode.h"

/* Set the first two, and zero the rest. */
struct lines {
    void (*take)(void *context, const char *line); /* UTF-8, with the end of a long one dropped. */
    void *context;

    struct decoder decoder;
    struct buffer line;
    bool after_return; /* The last line ended with CR, so an LF that follows ends no other. */
};

/* Reads once. Returns 1, 0 at the end, or a negative errno. */
int lines_read(struct lines *lines, int fd);

/* Hands over a last line that has no end, and frees the rest. */
void lines_finish(struct lines *lines);
