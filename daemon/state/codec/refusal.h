/* Why a request is refused, as its reply will say it. */
#pragma once

#include "daemon/base/why.h"
#include "proto/json.h"

struct refusal {
    const char *error;
    char field[256]; /* Empty if no field is to blame. */
    struct why why;
};

/* Each returns -1, so that a refusal is one statement. */
PRINTF(4, 5)
int refuse(struct refusal *refusal, const char *error, const char *field, const char *format, ...);

#define refuse_field(refusal, ...) refuse(refusal, "invalid", __VA_ARGS__)

/* For a value of the wrong kind: EXPECTED becomes "EXPECTED, but it is 1.5". */
PRINTF(4, 5)
int refuse_json(struct refusal *refusal, const char *field, const cJSON *found,
                const char *expected, ...);

/* Says where the field is: "w" becomes "items[0].w". */
int refuse_within(struct refusal *refusal, const char *list, size_t index);

/* Blames another field. */
int refuse_at(struct refusal *refusal, const char *field);
