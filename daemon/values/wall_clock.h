/* The value "now". No timer updates it. Instead, whatever has used it works out when its own result
 * will change, and the daemon sleeps until the first such moment. */
#pragma once

#include "daemon/values/values.h"

#define NOW "now"

struct wall_clock {
    struct value value; /* In whole seconds since 1970. */
    usec_t ticked;      /* When that second began, on the monotonic clock. */
    int lasts;          /* Seconds from then until a result changes. 0 if none uses the clock. */
    int reads;          /* Since the last wall_clock_follow. */
};

void wall_clock_set(struct wall_clock *clock, usec_t now, usec_t wall);

/* The rest accept NULL, for no clock. */
const struct value *wall_clock_read(struct wall_clock *clock);

/* Works a result out again, and gives a number that differs if the result does. */
typedef double result_fn(const void *context);

/* Call it after working out a result, in case that has read the clock. A result that `may_return`
 * to what it was cannot be searched for its next change, so it is tried each second. */
void wall_clock_follow(struct wall_clock *clock, result_fn *result, const void *context,
                       bool may_return);

/* When the first of the results since wall_clock_set changes, or NEVER. */
usec_t wall_clock_due(const struct wall_clock *clock);
