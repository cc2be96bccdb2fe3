/* The result of reading a file or running a command. The daemon and the agent share it. */
#pragma once

#include "proto/base/buffer.h"
#include "proto/protocol.h"

/* More than the longest value takes, in any encoding. */
enum { OUTCOME_BYTES = 4 * LIMIT_VALUE_TEXT + 16 };

/* It holds no pointer, so that it can pass between processes. */
struct outcome {
    enum { OUTCOME_FAILURE, OUTCOME_NUMBER, OUTCOME_TEXT, OUTCOME_NO_VALUE } kind;
    double number;
    char text[LIMIT_VALUE_TEXT + 1]; /* Or the reason of a failure. */
    int own_length; /* Of a reason: the bytes before it starts to quote the file or command. */
};

/* From the first line of `bytes`, trimmed, and multiplied by `scale` unless that is 0. */
void outcome_read(struct outcome *outcome, const struct buffer *bytes, double scale);

PRINTF(2, 3) void outcome_fail(struct outcome *outcome, const char *format, ...);

/* Adds the start of a line from the file or command to a failure's reason. */
void outcome_quote(struct outcome *outcome, const char *line);

/* Bytes in any encoding as a terminal would show them, for the caller to free. */
char *outcome_plain(const struct buffer *bytes);
