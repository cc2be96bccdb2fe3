/* Bounds the work of drawing. Every loop whose length a client chooses asks the meter, and gives
 * up once it is spent. It counts processor time, so a busy machine does not run it down. */
#pragma once

#include <stdbool.h>

#include "proto/base/clock.h"

/* Dozens of times what laying out a full page takes, and a fifth of what a client may wait. */
#define FRAME_WORK_MOST (50 * MILLISECOND)

/* Zero it to start. */
struct meter {
    int steps;        /* Since the clock was last read. */
    usec_t look_at;   /* It cannot be spent before this moment. */
    usec_t cpu_limit; /* 0 until the work has proved long enough to be worth a system call. */
    bool spent;
};

/* Steps, each about as dear as measuring a letter, between readings of the clock. */
enum { METER_STRIDE = 128 };

void meter_read_clock(struct meter *meter);

/* Counts some steps, and says whether to stop. A NULL meter is never spent. */
static inline bool meter_is_spent(struct meter *meter, int steps)
{
    if (meter && (meter->steps += steps) >= METER_STRIDE)
        meter_read_clock(meter);
    return meter && meter->spent;
}
