#include "daemon/render/meter.h"

#define UNCOUNTED (2 * MILLISECOND)

void meter_read_clock(struct meter *meter)
{
    usec_t now = clock_now();

    meter->steps = 0;
    if (!meter->look_at)
        meter->look_at = now + UNCOUNTED;
    if (now < meter->look_at)
        return;

    usec_t used = clock_read(CLOCK_THREAD_CPUTIME_ID);
    if (!meter->cpu_limit)
        meter->cpu_limit = used + FRAME_WORK_MOST - UNCOUNTED;
    meter->spent = used >= meter->cpu_limit;
    meter->look_at = now + meter->cpu_limit - used;
}
