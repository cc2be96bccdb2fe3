/* Bytes a second in two directions, from counters that may wrap, or start again at any time. */
#pragma once

#include "daemon/metrics/reader.h"

/* An older sample says nothing about the present. */
#define SAMPLE_LIFETIME MINUTE

struct sample {
    uint64_t source; /* A hash of the devices' names. 0 if there is no device. */
    uint64_t counts[2];
    unsigned unit; /* The bytes that each count stands for. */
};

/* Zero it to start. */
struct rate {
    struct sample last;
    usec_t taken;
    bool known;
    double per_second[2];
};

/* Publishes the mean since the last sample. */
void rate_publish(struct reader *reader, struct rate *rate, const struct sample *sample,
                  const char *const names[2]);

/* Adds a device's name to the hash in `source`. */
void sample_add_source(struct sample *sample, const char *device);
