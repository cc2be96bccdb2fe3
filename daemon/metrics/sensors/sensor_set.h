/* A reader's set of sensors, each published under its own name. Any but the processor's is read off
 * the loop, as a disk or a chip on I2C can take seconds. */
#pragma once

#include "daemon/metrics/sensors/sensors.h"

struct watched_sensor {
    struct watched_sensor *next;
    struct sensor sensor;
    const char *listed; /* The name by which a list has it: its drive's, if it has one. */
    double value;
    double peak; /* The highest so far, or 0. */
};

/* A reader's whole state. */
struct sensor_set {
    struct watched_sensor *first;
    struct name_set names;
    void (*sum_up)(struct reader *reader); /* Optional: called when a round is complete. */
    bool settled;                          /* The reader's own: no later arrival would be better. */
};

/* Makes these the set, and publishes their labels. The sensors are copied. */
void sensor_set_replace(struct reader *reader, const struct sensor *sensors, size_t count);

void sensor_set_read(struct reader *reader);
void sensor_set_release(struct reader *reader);
