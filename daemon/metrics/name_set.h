/* Names that come and go with the hardware, such as ip.eth0. */
#pragma once

#include "daemon/metrics/reader.h"
#include "proto/value_rules.h"

/* A zeroed struct is an empty set. */
struct name_set {
    struct buffer names; /* Each with a space before and after it. */
};

void name_set_add(struct name_set *set, const char *name);
bool name_set_has(const struct name_set *set, const char *name);

/* Moves `next` into `set`. Names that were only in the old set are published as gone. */
void name_set_replace(struct reader *reader, struct name_set *set, struct name_set *next);

void name_set_free(struct name_set *set);
