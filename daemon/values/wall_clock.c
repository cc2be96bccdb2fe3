#include "daemon/values/wall_clock.h"

#include "proto/base/util.h"

void wall_clock_set(struct wall_clock *clock, usec_t now, usec_t wall)
{
    usec_t seconds = wall / SECOND;

    *clock = (struct wall_clock){.ticked = now - wall % SECOND};
    value_set_number(&clock->value, seconds);
}

const struct value *wall_clock_read(struct wall_clock *clock)
{
    if (!clock)
        return NULL;
    clock->reads = MIN(clock->reads + 1, 2);
    return &clock->value;
}

void wall_clock_follow(struct wall_clock *clock, result_fn *result, const void *context,
                       bool may_return)
{
    if (!clock || !clock->reads || clock->lasts == 1)
        return;
    clock->reads = 0;

    double now = clock->value.number, present = result(context);
    int same = 0, differs = clock->lasts ? clock->lasts : DAY / SECOND;
    if (!clock->reads)
        return;
    if (may_return || clock->reads > 1) /* As in {(now - start) * (end - now)}. */
        differs = 1;
    /* The first try is the last second, since most results change no sooner than an earlier one. */
    for (int tried = differs - 1; tried > same; tried = (same + differs) / 2) {
        clock->value.number = now + tried;
        *(result(context) == present ? &same : &differs) = tried;
    }
    clock->value.number = now;
    clock->lasts = differs;
    clock->reads = 0;
}

usec_t wall_clock_due(const struct wall_clock *clock)
{
    return clock ? clock_after(clock->ticked, clock->lasts * SECOND) : NEVER;
}
