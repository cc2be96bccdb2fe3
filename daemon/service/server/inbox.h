/* Cuts a client's bytes into lines. A zeroed struct is empty. */
#pragma once

#include "proto/base/buffer.h"

struct inbox {
    struct buffer bytes;
    size_t taken;   /* Bytes that have been handed out. */
    size_t scanned; /* Up to here there is no newline left. */
    bool skipping;  /* The rest of a refused line is still coming. */
    bool ended;     /* Set this when no more will come: the last line needs no newline. */
};

enum inbox_result { INBOX_EMPTY, INBOX_LINE, INBOX_TOO_LONG };

void inbox_add(struct inbox *inbox, const char *bytes, size_t length);

/* Skips blank lines. A line is followed by a NUL, and is valid until the inbox next changes. One
 * that is too long is reported once, as soon as that is known. */
enum inbox_result inbox_take(struct inbox *inbox, char **line, size_t *length);

/* The size of the next line, or 0 if it is unfinished. */
size_t inbox_next_length(const struct inbox *inbox);

/* Drops the unfinished line, and what is still to come of it. */
void inbox_skip(struct inbox *inbox);

/* Gives back the memory of the lines that were taken. */
void inbox_compact(struct inbox *inbox);
