/* Counts the room that clients' values take, as one request would change it. No stream may silence
 * an alert, so the values of the configuration's commands have room of their own. */
#pragma once

#include "daemon/config/source_settings.h"
#include "daemon/values/values.h"

enum value_pool {
    POOL_SHARED,
    POOL_MEMBERS, /* NAME.key, where NAME is a command under [values]. */
    POOL_SOURCES, /* NAME itself. It always fits. */
    POOLS,
};

struct value_room {
    const struct source_settings *sources;
    struct pool_use {
        long names, bytes;
    } used[POOLS];
    size_t leaving; /* How many values are marked. */
};

struct value_room value_room_measure(const struct values *values,
                                     const struct source_settings *sources);

/* Marks a value as leaving, or takes that mark away. */
void value_room_mark(struct value_room *room, struct value *value, bool is_leaving);

/* Counts `bytes` in place of `old`, which may be NULL. False if that does not fit. */
bool value_room_take(struct value_room *room, const char *name, const struct value *old,
                     size_t bytes);
