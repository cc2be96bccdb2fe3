/* Strict JSON on top of cJSON, which by itself accepts bad UTF-8, bad escapes, control characters
 * and lax numbers, cuts strings short at \u0000, and nests a thousand deep. */
#pragma once

#include <cJSON.h>

#include "proto/base/buffer.h"

struct json_scan {
    size_t end;          /* The offset after the value and any white space, or of the mistake. */
    const char *problem; /* NULL if the value is well formed. */
    bool over_limit;     /* The problem is one of depth or size rather than of syntax. */
    size_t id_at;        /* Where the top-level "id" is in the text: a double might round it. */
    size_t id_length;
};

/* Parses the first value of a string, for the caller to cJSON_Delete. NULL if there is a problem.
 * The `length` bytes may include NULs, and text[length] must be a NUL. */
cJSON *json_parse_first(const char *text, size_t length, struct json_scan *scan);

/* The same, but nothing may follow the value. */
cJSON *json_parse(const char *text, size_t length, struct json_scan *scan);

/* Like json_parse_first, but for the output of other programs. It allows colour codes between
 * tokens, and reads NaN and Infinity, as Python and printf write them, as null. The valuestring of
 * a number is its text as typed. */
cJSON *json_parse_printed(const char *text, size_t length, struct json_scan *scan);

/* The line, from 1, that an offset is on. */
int json_line_at(const char *text, size_t offset);

/* Appends the value on one line, with no character that a terminal would act on. */
void json_print(struct buffer *out, const cJSON *value);

/* These append one value without building it first. The number must be finite. */
void json_add_string(struct buffer *out, const char *text);
void json_add_number(struct buffer *out, double number);

/* A member by its exact name, or NULL. `object` may be NULL. */
static inline const cJSON *json_get(const cJSON *object, const char *name)
{
    return cJSON_GetObjectItemCaseSensitive(object, name);
}
