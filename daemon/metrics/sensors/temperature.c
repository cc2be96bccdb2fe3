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

    sensor_set_replace(reader, &sensor, 1);
}

static void choose_sensor(struct reader *reader, const char *setting)
{
    struct sensor_set *set = reader->state;
    struct sensors sensors = sensors_find();
    const struct sensor *sensor =
        streq(setting, "auto") ? processor_sensor(&sensors) : sensors_named(&sensors, setting);

    if (sensor)
        use_sensor(reader, sensor->path, sensor->rank, sensor->drive);
    else
        sensor_set_replace(reader, NULL, 0);
    set->settled = sensor && sensor->rank != RANK_GUESS;
    sensors_free(&sensors);
}

static void read_temperature(struct reader *reader)
{
    struct sensor_set *set = reader->state;
    const char *setting = reader->env->config.sensor;
    bool may_be_wrong = !set->settled || isnan(set->first->value) || reader->trigger == ON_REQUEST;

    if (setting[0] == '/' && !set->first)
        use_sensor(reader, setting, RANK_NONE, NULL);
    else if (setting[0] != '/' && may_be_wrong && reader_may_search(reader))
        choose_sensor(reader, setting);

    if (set->first)
        sensor_set_read(reader);
    else
        publish_number(reader, "temp", NAN);
}

/* A sensor without a reading is left out, but a drive keeps its place while it rests. */
static void list_sensors(struct reader *reader)
{
    const struct sensor_set *set = reader->state;
    struct buffer list = {0};

    for (const struct watched_sensor *watched = set->first; watched; watched = watched->next)
        if (watched->sensor.label && (watched->sensor.drive || !isnan(watched->value)))
            list_add(&list, watched->listed);
    publish_list(reader, "sensors", &list);
}

static void read_sensors(struct reader *reader)
{
    struct sensor_set *set = reader->state;

    set->summarise = list_sensors;
    if (reader_may_search(reader)) {
        struct sensors sensors = sensors_find();

        sensors_arrange(&sensors);
        sensor_set_replace(reader, sensors.list, sensors.count);
        sensors_free(&sensors);
    }
    sensor_set_read(reader);
}

const struct reader_kind temperature_reader = {
    .names = WORDS("temp"),
    .schedule = READ_EVERY_TICK,
    .state_size = sizeof(struct sensor_set),
    .read = read_temperature,
    .release = sensor_set_release,
};

const struct reader_kind sensors_reader = {
    .names = WORDS(SENSOR_PREFIX, "sensors"),
    .schedule = READ_SLOWLY,
    .state_size = sizeof(struct sensor_set),
    .read = read_sensors,
    .release = sensor_set_release,
};
