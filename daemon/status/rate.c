#include "daemon/status/rate.h"

#include <math.h>

#include "proto/base/util.h"

/* Over less than this, one packet would read as a flood. */
#define SPAN_MIN (20 * MILLISECOND)

static void measure(struct rate *rate, const struct sample *sample, usec_t span)
{
    for (size_t i = 0; i < COUNT(sample->bytes); i++) {
        bool reset = sample->source != rate->last.source || sample->bytes[i] < rate->last.bytes[i];
        double moved = reset ? 0 : (double)(sample->bytes[i] - rate->last.bytes[i]);

        rate->per_second[i] = moved * SECOND / span;
    }
}

static void update(struct rate *rate, const struct sample *sample, const struct reader *reader)
{
    usec_t span = reader->now - rate->taken;
    bool stale = span > SAMPLE_LIFETIME + reader->commons->config.interval;

    if (!sample->source || !rate->last.source || stale) {
        rate->known = false;
    } else if (span >= SPAN_MIN) {
        measure(rate, sample, span);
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
    reader->needs_sample = sample->source && !rate->known;
    for (size_t i = 0; i < COUNT(rate->per_second); i++)
        publish_tenths(reader, names[i], rate->known ? rate->per_second[i] : NAN);
}

void sample_add_source(struct sample *sample, const char *device)
{
    while (*device)
        sample->source = sample->source * 131 + (unsigned char)*device++;
}
