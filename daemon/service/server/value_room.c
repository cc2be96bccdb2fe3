#include "daemon/service/server/value_room.h"

enum { GROWTH_BYTES = 1 << 20 }; /* Past the limit, so that a full table can still be updated. */

static enum value_pool pool_of(const struct value_room *room, const char *name)
{
    enum value_pool pool = POOL_SHARED;

    for (size_t i = 0; i < room->sources->count; i++) {
        const struct source_setting *source = &room->sources->at[i];

        if (source->path || *name != *source->name || !starts_with(name, source->name))
            continue;

        char next = name[strlen(source->name)];
        pool = MAX(pool, !next ? POOL_SOURCES : next == '.' ? POOL_MEMBERS : POOL_SHARED);
    }
    return pool;
}

static void count(struct pool_use *use, const struct value *value, int sign)
{
    use->names += sign;
    use->bytes += sign * (long)value->bytes;
}

struct value_room value_room_measure(const struct values *values,
                                     const struct source_settings *sources)
{
    struct value_room room = {sources, {[POOL_SHARED] = {values->count, values->bytes}}};

    for (size_t i = 0; i < sources->count; i++) {
        const char *name = sources->at[i].name;
        size_t length = strlen(name);
        struct value_range range = values_with_prefix(values, name, length);

        for (struct value **at = range.first; !sources->at[i].path && at != range.end; at++) {
            char next = (*at)->name[length];

            if (!next || next == '.') {
                count(&room.used[POOL_SHARED], *at, -1);
                count(&room.used[next ? POOL_MEMBERS : POOL_SOURCES], *at, 1);
            }
        }
    }
    return room;
}

void value_room_mark(struct value_room *room, struct value *value, bool is_leaving)
{
    if (value->is_leaving == is_leaving)
        return;
    value->is_leaving = is_leaving;
    room->leaving += is_leaving ? 1 : -1;
    count(&room->used[pool_of(room, value->name)], value, is_leaving ? -1 : 1);
}

bool value_room_take(struct value_room *room, const char *name, const struct value *old,
                     size_t bytes)
{
    enum value_pool pool = pool_of(room, name);
    struct pool_use *use = &room->used[pool];
    long growth = (long)bytes - (old ? (long)old->bytes : 0);
    bool fits = old ? growth <= 0 || use->bytes + growth <= LIMIT_VALUE_BYTES + GROWTH_BYTES
                    : use->names < LIMIT_VALUES && use->bytes + growth <= LIMIT_VALUE_BYTES;

    if (!fits && pool != POOL_SOURCES)
        return false;
    use->names += !old;
    use->bytes += growth;
    return true;
}
