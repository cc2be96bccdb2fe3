/* Limits the work of drawing one frame. Every loop whose length a client chooses asks the meter,
 * and stops once it is spent. It counts processor time, so other programs do not use it up. */
#pragma once

#include <stdbool.h>

#include "proto/base/clock.h"

/* Dozens of times what laying out a full page takes, and a fifth of what a client may wait. */
#define FRAME_WORK_MOST (50 * MILLISECOND)

/* Zero it to start. A step is about as much work as measuring one letter. */
struct meter {
    int steps; /* Since the last check. */
    int64_t earlier_steps;
    usec_t look_at;   /* It cannot be spent before this moment. */
    usec_t cpu_limit; /* 0 until the work has taken long enough to be worth a system call. */
    bool spent;
};

enum { METER_STRIDE = 128 }; /* Steps between checks. */

/* For tests. If it is not 0, a meter is spent after this many steps, on any machine. */
extern int64_t meter_step_limit;

void meter_check(struct meter *meter);

/* Counts some steps, and says whether to stop. A NULL meter is never spent. */
static inline bool meter_is_spent(struct meter *meter, int steps)
{
    if (meter && (meter->steps += steps) >= METER_STRIDE)
        meter_check(meter);
    return meter && meter->spent;
}
