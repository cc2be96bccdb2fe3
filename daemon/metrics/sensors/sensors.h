/* Finds and names the temperature sensors and the fans, without reading any. */
#pragma once

#include <stddef.h>

#include "daemon/metrics/name_set.h"

#define SENSOR_PREFIX "temp."
#define FAN_PREFIX "fan."

/* How likely a sensor is to be the processor's: from 0, the best, to these. */
enum { RANK_GUESS = 100, RANK_NONE };

/* It owns its strings. */
struct sensor {
    char *name; /* With its prefix, in lower case, and unique. */
    char *path;
    int per_unit; /* The file's number for one degree, or for one rpm. */
    int rank;
    char *label; /* For people. NULL for one that only repeats another sensor. */
    char *drive; /* The device whose temperature it is, such as "sda", or NULL. */
};

struct sensors {
    struct sensor *list;
    size_t count;
    struct name_set names;
};

struct sensors sensors_find(void);
struct sensors sensors_find_fans(void);
void sensors_free(struct sensors *sensors);

/* Puts the processor first, as "CPU", and the drives next. */
void sensors_arrange(struct sensors *sensors);

/* The sensor of that name or drive, or else the first on the chip of that name, or NULL. The prefix
 * is optional and case does not matter. */
const struct sensor *sensors_named(const struct sensors *sensors, const char *name);

struct sensor sensor_copy(const struct sensor *sensor);
void sensor_free(struct sensor *sensor);

/* NAN if there is no reading. It may block, unless the sensor ranks better than RANK_NONE. */
double sensor_read(const char *path, int per_unit);
