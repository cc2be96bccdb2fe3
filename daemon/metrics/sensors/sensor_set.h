/* A reader's set of sensors, each published under its own name. All except the processor's are read
 * by workers, as a disk or a chip on I2C can take seconds. */
#pragma once

#include "daemon/metrics/sensors/sensors.h"

/* Zero it to start. */
struct drive_activity {
    uint64_t requests; /* How many the drive had served at the last check. */
    usec_t looked;
};

struct watched_sensor {
    struct watched_sensor *next;
    struct sensor sensor;
    const char *listed; /* Its name in lists: `alias` if it has one. */
    double value;
    double peak; /* The highest so far, or 0. */

    /* Only for sensor_set.c. */
    struct reader *reader;
    char *alias;           /* Such as temp.sda, or NULL. */
    struct worker *worker; /* NULL for the processor's sensor. */
    struct drive_activity activity;
    usec_t asked;
};

/* A reader's whole state. */
struct sensor_set {
    struct watched_sensor *first;
    struct name_set names;
    void (*summarise)(struct reader *reader); /* Optional: called when all have been read. */
    bool settled; /* For the reader: no need to search for a better sensor. */
};

/* Makes these the set, and publishes their labels. The sensors are copied. */
void sensor_set_replace(struct reader *reader, const struct sensor *sensors, size_t count);

void sensor_set_read(struct reader *reader);
void sensor_set_release(struct reader *reader);

/* Whether it is safe to ask a drive for its temperature. Some drives spin up to answer, and some
 * never spin down while they are asked. Only root may read the power state, so this is true for a
 * drive without a motor, and for one that has read or written since a call in the last minute. */
bool drive_is_awake(struct drive_activity *activity, const char *drive, usec_t now);
