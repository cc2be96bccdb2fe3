#include "daemon/metrics/rate.h"

#include <math.h>

/* Over a shorter time, a single packet would give a very high rate. */
#define SPAN_MIN (20 * MILLISECOND)

/* Many drivers count in 32 bits, as do the disks' statistics on a 32-bit machine. A counter that
 * fell by more than half of that range has wrapped. After any other fall, it was reset. */
static uint64_t counted(uint64_t before, uint64_t now)
{
    if (now >= before)
        return now - before;
    return before - now > INT32_MAX && before - now <= UINT32_MAX ? (uint32_t)(now - before) : 0;
}

static void measure(struct rate *rate, const struct sample *sample, usec_t part)
{
    bool is_same = sample->source == rate->last.source;

    for (size_t i = 0; i < COUNT(sample->counts); i++) {
        double moved = is_same ? (double)counted(rate->last.counts[i], sample->counts[i]) : 0;

        rate->per_second[i] = moved * sample->unit * SECOND / part;
    }
}

static void update(struct rate *rate, const struct sample *sample, const struct reader *reader)
{
    usec_t part = reader->now - rate->taken;
    bool stale = part > SAMPLE_LIFETIME + reader->env->config.interval;

    if (!sample->source || !rate->last.source || stale) {
        rate->known = false;
    } else if (part >= SPAN_MIN) {
        measure(rate, sample, part);
        rate->known = true;
    } else {
        return;
    }
    rate->last = *sample;
    rate->taken = reader->now;
}

void rate_publish(struct reader *reader, struct rate *rate, const struct sample *sample,
                  const char *const names[2])
{
    update(rate, sample, reader);
    reader->needs_sample |= sample->source && !rate->known;
    for (size_t i = 0; i < COUNT(rate->per_second); i++)
        publish_tenths(reader, names[i], rate->known ? rate->per_second[i] : NAN);
}

void sample_add_source(struct sample *sample, const char *device)
{
    while (*device)
        sample->source = sample->source * 131 + (unsigned char)*device++;
}
