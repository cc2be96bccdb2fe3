#include "daemon/render/meter.h"

#define UNCOUNTED (2 * MILLISECOND)

int64_t meter_step_limit;

static bool time_is_up(struct meter *meter)
{
    usec_t now = clock_now();

    if (!meter->look_at)
        meter->look_at = now + UNCOUNTED;
    if (now < meter->look_at)
        return false;

    usec_t used = clock_read(CLOCK_THREAD_CPUTIME_ID);
    if (!meter->cpu_limit)
        meter->cpu_limit = used + FRAME_WORK_MOST - UNCOUNTED;
    meter->look_at = now + meter->cpu_limit - used;
    return used >= meter->cpu_limit;
}

void meter_check(struct meter *meter)
{
    meter->earlier_steps += meter->steps;
    meter->steps = 0;
    meter->spent |= meter_step_limit ? meter->earlier_steps >= meter_step_limit : time_is_up(meter);
}
