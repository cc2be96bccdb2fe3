/* "temp", and a value for each sensor. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "daemon/status/sensors.h"
#include "daemon/status/worker.h"
#include "proto/base/alloc.h"

/* Publishes one file under one name. */
struct thermometer {
    struct reader *reader;
    char *name, *path;
    struct worker *worker; /* For all but the processor's: a disk's can take seconds. */
    bool failed;
    struct thermometer *next;
};

/* What a worker is asked, and its answer. */
struct query {
    double degrees;
    char path[PATH_MAX];
};

static void publish_degrees(struct thermometer *thermometer, double degrees)
{
    thermometer->failed = isnan(degrees);
    publish_tenths(thermometer->reader, thermometer->name, degrees);
}

static void run_query(void *data)
{
    struct query *query = data;

    query->degrees = sensor_read(query->path);
}

static void on_answer(void *context, const void *data)
{
    const struct query *query = data;

    publish_degrees(context, query ? query->degrees : NAN);
}

static const struct job query_job = {sizeof(struct query), run_query, on_answer};

static struct thermometer *thermometer_new(struct reader *reader, const char *name,
                                           const char *path, int rank)
{
    struct thermometer *thermometer = xcalloc(1, sizeof *thermometer);

    thermometer->reader = reader;
    thermometer->name = xstrdup(name);
    thermometer->path = xstrdup(path);
    if (rank == RANK_NONE) {
        thermometer->worker = worker_new(reader, &query_job, thermometer);
        struct query *query = worker_data(thermometer->worker);
        strncat(query->path, path, sizeof query->path - 1);
    }
    return thermometer;
}

static void thermometer_read(struct thermometer *thermometer)
{
    if (!thermometer->worker)
        publish_degrees(thermometer, sensor_read(thermometer->path));
    else if (!worker_start(thermometer->worker))
        publish_degrees(thermometer, NAN);
}

struct thermometers {
    struct thermometer *first;
    struct roster names;
    bool settled; /* "temp" has a sensor that no later arrival would replace. */
};

static void free_list(struct thermometer *list)
{
    for (struct thermometer *next; list; list = next) {
        next = list->next;
        worker_free(list->worker);
        free(list->name);
        free(list->path);
        free(list);
    }
}

/* Takes it from the list if it is there, so that a stuck sensor never gets a second thread. */
static struct thermometer *take_or_make(struct reader *reader, struct thermometer **list,
                                        const char *name, const char *path, int rank)
{
    for (; *list; list = &(*list)->next) {
        struct thermometer *found = *list;

        if (streq(found->name, name) && streq(found->path, path)) {
            *list = found->next;
            found->next = NULL;
            return found;
        }
    }
    return thermometer_new(reader, name, path, rank);
}

static const struct sensor *processor_sensor(const struct sensors *sensors)
{
    const struct sensor *best = NULL;

    for (size_t i = 0; i < sensors->count; i++) {
        const struct sensor *sensor = &sensors->list[i];

        if (sensor->rank < (best ? best->rank : RANK_NONE) && !isnan(sensor_read(sensor->path)))
            best = sensor;
    }
    return best;
}

static void choose_sensor(struct reader *reader, const char *setting)
{
    struct thermometers *all = reader->state;
    struct thermometer *old = all->first;
    struct sensors sensors = sensors_find();
    const struct sensor *sensor =
        streq(setting, "auto") ? processor_sensor(&sensors) : sensors_named(&sensors, setting);

    all->first = sensor ? take_or_make(reader, &old, "temp", sensor->path, sensor->rank) : NULL;
    all->settled = sensor && sensor->rank != RANK_GUESS;
    free_list(old);
    sensors_free(&sensors);
}

static void read_temperature(struct reader *reader)
{
    struct thermometers *all = reader->state;
    const char *setting = reader->commons->config.sensor;
    bool in_doubt = !all->settled || all->first->failed || reader->occasion == ON_REQUEST;

    if (setting[0] == '/' && !all->first)
        all->first = thermometer_new(reader, "temp", setting, RANK_NONE);
    else if (setting[0] != '/' && in_doubt && reader_may_search(reader))
        choose_sensor(reader, setting);

    if (all->first)
        thermometer_read(all->first);
    else
        publish_number(reader, "temp", NAN);
}

static void list_sensors(struct reader *reader)
{
    struct thermometers *all = reader->state;
    struct thermometer *old = all->first, **end = &all->first;
    struct sensors sensors = sensors_find();

    all->first = NULL;
    for (size_t i = 0; i < sensors.count; i++) {
        const struct sensor *sensor = &sensors.list[i];

        *end = take_or_make(reader, &old, sensor->name, sensor->path, sensor->rank);
        end = &(*end)->next;
    }
    free_list(old);
    roster_replace(reader, &all->names, &sensors.names);
    sensors_free(&sensors);
}

static void read_sensors(struct reader *reader)
{
    struct thermometers *all = reader->state;

    if (reader_may_search(reader))
        list_sensors(reader);
    for (struct thermometer *each = all->first; each; each = each->next)
        thermometer_read(each);
}

static void release_thermometers(struct reader *reader)
{
    struct thermometers *all = reader->state;

    free_list(all->first);
    roster_free(&all->names);
}

const struct reader_kind temperature_reader = {
    .names = NAMES("temp"),
    .pace = PACE_EACH_BEAT,
    .state_size = sizeof(struct thermometers),
    .read = read_temperature,
    .release = release_thermometers,
};

const struct reader_kind sensors_reader = {
    .names = NAMES(SENSOR_PREFIX),
    .pace = PACE_SLOW,
    .state_size = sizeof(struct thermometers),
    .read = read_sensors,
    .release = release_thermometers,
};
