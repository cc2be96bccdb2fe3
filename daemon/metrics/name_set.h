/* Names that come and go with the hardware, such as ip.eth0. */
#pragma once

#include "daemon/metrics/reader.h"
#include "proto/base/buffer.h"

/* A zeroed struct is an empty roster. */
struct roster {
    struct buffer names; /* Each with a space before and after it. */
};

/* Appends `text`, with "_" for every character that a value's name cannot hold. */
void roster_spell(struct buffer *name, const char *text);

void roster_add(struct roster *roster, const char *name);
bool roster_has(const struct roster *roster, const char *name);

/* Moves `next` into `roster`, and publishes the names that this drops as gone. */
void roster_replace(struct reader *reader, struct roster *roster, struct roster *next);

void roster_free(struct roster *roster);
