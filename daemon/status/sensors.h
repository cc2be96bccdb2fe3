/* Finds and names the temperature sensors, without reading any. */
#pragma once

#include <stddef.h>

#include "daemon/status/roster.h"

#define SENSOR_PREFIX "temp."

/* How likely a sensor is to be the processor's: from 0, the best, to these. */
enum { RANK_GUESS = 100, RANK_NONE };

struct sensor {
    char *name; /* With SENSOR_PREFIX, in lower case, and unique. */
    char *path; /* Holds thousandths of a degree. */
    int rank;
};

struct sensors {
    struct sensor *list;
    size_t count;
    struct roster names;
};

struct sensors sensors_find(void);
void sensors_free(struct sensors *sensors);

/* The sensor of that name, or else the first on the chip of that name, or NULL. The prefix is
 * optional and case does not matter. */
const struct sensor *sensors_named(const struct sensors *sensors, const char *name);

/* In degrees, or NAN. It may block, unless the sensor ranks better than RANK_NONE. */
double sensor_read(const char *path);
