/* The result of reading a file or running a command. The daemon and the agent share it. */
#pragma once

#include "daemon/config/source_settings.h"
#include "daemon/values/values.h"
#include "proto/json.h"

enum {
    OUTCOME_BYTES = 4 * LIMIT_VALUE_TEXT + 16, /* More than the longest value, in any encoding. */
    OUTCOME_MIB = 1,                           /* For JSON, or for "match". */
};

/* It holds no pointer, so that it can pass between processes. */
struct outcome {
    enum { OUTCOME_FAILURE, OUTCOME_NUMBER, OUTCOME_TEXT, OUTCOME_NO_VALUE } kind;
    double number;
    char text[LIMIT_VALUE_TEXT + 1]; /* Or the reason of a failure. */
    int own_length;     /* Of a reason: the bytes before it starts to quote the file or command. */
    struct why warning; /* What is wrong although there is a value, or empty. */
    char members[128 << 10]; /* A JSON object of each NAME.key, or empty. */
};

/* The bytes that are in use. Copy no more, as the rest takes no memory until it is touched. */
static inline size_t outcome_size(const struct outcome *outcome)
{
    return offsetof(struct outcome, members) + strlen(outcome->members) + 1;
}

/* Takes the first line of `bytes` or the source's match, and the members of JSON. */
void outcome_read(struct outcome *outcome, const struct buffer *bytes,
                  const struct source_setting *source);

/* Adds each NAME.key to the object `values`, and a null for each of `names` that has gone. Then
 * `names` has the new ones. A name that has its own line in `sources` is left alone. */
void outcome_add_members(const struct outcome *outcome, const struct source_settings *sources,
                         struct values *names, cJSON *values);

/* Judges by the start of a text from outcome_plain. */
bool outcome_looks_like_json(const char *text);

/* For outcome_read: sets the members or the warning. True if it has set the value too. */
bool outcome_read_json(struct outcome *outcome, const char *text,
                       const struct source_setting *source, bool is_cut);

PRINTF(2, 3) void outcome_fail(struct outcome *outcome, const char *format, ...);

/* Adds the start of a line from the file or command to a failure's reason. */
void outcome_quote(struct outcome *outcome, const char *line);

/* Bytes in any encoding as a terminal would show them, for the caller to free. */
char *outcome_plain(const struct buffer *bytes);
