/* "temp", and a value for each sensor. */
#include <math.h>

#include "daemon/metrics/sensors/sensor_set.h"

static const struct sensor *processor_sensor(const struct sensors *sensors)
{
    const struct sensor *best = NULL;

    for (size_t i = 0; i < sensors->count; i++) {
        const struct sensor *sensor = &sensors->list[i];

        if (sensor->rank < (best ? best->rank : RANK_NONE) &&
            !isnan(sensor_read(sensor->path, sensor->per_unit)))
            best = sensor;
    }
    return best;
}

static void use_sensor(struct reader *reader, const char *path, int rank, const char *drive)
{
    struct sensor sensor = {(char *)"temp", (char *)path, 1000, rank, .drive = (char *)drive};

    meters_replace(reader, &sensor, 1);
}

static void choose_sensor(struct reader *reader, const char *setting)
{
    struct meters *meters = reader->state;
    struct sensors sensors = sensors_find();
    const struct sensor *sensor =
        streq(setting, "auto") ? processor_sensor(&sensors) : sensors_named(&sensors, setting);

    if (sensor)
        use_sensor(reader, sensor->path, sensor->rank, sensor->drive);
    else
        meters_replace(reader, NULL, 0);
    meters->settled = sensor && sensor->rank != RANK_GUESS;
    sensors_free(&sensors);
}

static void read_temperature(struct reader *reader)
{
    struct meters *meters = reader->state;
    const char *setting = reader->commons->config.sensor;
    bool in_doubt =
        !meters->settled || isnan(meters->first->value) || reader->occasion == ON_REQUEST;

    if (setting[0] == '/' && !meters->first)
        use_sensor(reader, setting, RANK_NONE, NULL);
    else if (setting[0] != '/' && in_doubt && reader_may_search(reader))
        choose_sensor(reader, setting);

    if (meters->first)
        meters_read(reader);
    else
        publish_number(reader, "temp", NAN);
}

/* A sensor without a reading is left out, but a drive keeps its place while it rests. */
static void list_sensors(struct reader *reader)
{
    const struct meters *meters = reader->state;
    struct buffer list = {0};

    for (const struct meter *meter = meters->first; meter; meter = meter->next)
        if (meter->sensor.label && (meter->sensor.drive || !isnan(meter->value)))
            list_add(&list, meter->listed);
    publish_list(reader, "sensors", &list);
}

static void read_sensors(struct reader *reader)
{
    struct meters *meters = reader->state;

    meters->sum_up = list_sensors;
    if (reader_may_search(reader)) {
        struct sensors sensors = sensors_find();

        sensors_arrange(&sensors);
        meters_replace(reader, sensors.list, sensors.count);
        sensors_free(&sensors);
    }
    meters_read(reader);
}

const struct reader_kind temperature_reader = {
    .names = NAMES("temp"),
    .pace = PACE_EACH_BEAT,
    .state_size = sizeof(struct meters),
    .read = read_temperature,
    .release = meters_release,
};

const struct reader_kind sensors_reader = {
    .names = NAMES(SENSOR_PREFIX, "sensors"),
    .pace = PACE_SLOW,
    .state_size = sizeof(struct meters),
    .read = read_sensors,
    .release = meters_release,
};
