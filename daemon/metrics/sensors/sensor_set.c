#include "daemon/metrics/sensors/sensor_set.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "daemon/metrics/sensors/drive_sleep.h"
#include "daemon/metrics/worker.h"
#include "proto/base/alloc.h"

#define HELD (15 * MINUTE) /* How long the temperature of an idle drive stands. */

struct probe {
    struct watched_sensor watched; /* First, so that one can be taken for the other. */
    struct reader *reader;
    char *alias;           /* Such as temp.sda, or NULL. */
    struct worker *worker; /* NULL for the processor's. */
    struct drive_activity activity;
    usec_t asked;
};

/* What a worker is asked, and its answer. */
struct sensor_query {
    double value;
    int per_unit;
    char path[PATH_MAX];
};

static void publish_value(struct probe *probe, double value)
{
    probe->watched.value = value;
    probe->watched.peak = greater(probe->watched.peak, value);
    publish_tenths(probe->reader, probe->watched.sensor.name, value);
    if (probe->alias)
        publish_tenths(probe->reader, probe->alias, value);
}

static void sum_up(struct reader *reader)
{
    const struct sensor_set *set = reader->state;

    if (set->sum_up && !reader->awaited)
        set->sum_up(reader);
}

static void run_query(void *data)
{
    struct sensor_query *query = data;

    query->value = sensor_read(query->path, query->per_unit);
}

static void on_answer(void *context, const void *data)
{
    struct probe *probe = context;
    const struct sensor_query *query = data;

    publish_value(probe, query ? query->value : NAN);
    sum_up(probe->reader);
}

static const struct job query_job = {sizeof(struct sensor_query), run_query, on_answer};

static struct probe *probe_new(struct reader *reader, const struct sensor *sensor)
{
    struct probe *probe = xcalloc(1, sizeof *probe);

    probe->reader = reader;
    probe->watched.value = NAN;
    if (sensor->rank == RANK_NONE) {
        probe->worker = worker_new(reader, &query_job, probe);
        struct sensor_query *query = worker_data(probe->worker);
        query->per_unit = sensor->per_unit;
        strncat(query->path, sensor->path, sizeof query->path - 1);
    }
    return probe;
}

static void free_list(struct watched_sensor *list)
{
    while (list) {
        struct probe *probe = (struct probe *)list;

        list = list->next;
        worker_free(probe->worker);
        sensor_free(&probe->watched.sensor);
        free(probe->alias);
        free(probe);
    }
}

/* Takes it from the list if it is there, so that a stuck sensor never gets a second thread. */
static struct probe *take_or_make(struct reader *reader, struct watched_sensor **list,
                                  const struct sensor *sensor)
{
    for (; *list; list = &(*list)->next) {
        struct watched_sensor *found = *list;

        if (streq(found->sensor.path, sensor->path)) {
            *list = found->next;
            found->next = NULL;
            return (struct probe *)found;
        }
    }
    return probe_new(reader, sensor);
}

static void name_probe(struct probe *probe, const struct sensor *sensor, struct name_set *names)
{
    sensor_free(&probe->watched.sensor);
    free(probe->alias);
    probe->watched.sensor = sensor_copy(sensor);
    probe->alias =
        sensor->drive && sensor->label ? xasprintf(SENSOR_PREFIX "%s", sensor->drive) : NULL;
    probe->watched.listed = probe->alias ? probe->alias : probe->watched.sensor.name;
    name_set_add(names, sensor->name);
    if (probe->alias)
        name_set_add(names, probe->alias);
    if (sensor->label) {
        char *name = xasprintf("%s_label", probe->watched.listed);

        name_set_add(names, name);
        publish_text(probe->reader, name, sensor->label);
        free(name);
    }
}

void sensor_set_replace(struct reader *reader, const struct sensor *sensors, size_t count)
{
    struct sensor_set *set = reader->state;
    struct watched_sensor *old = set->first, **end = &set->first;
    struct name_set names = {0};

    set->first = NULL;
    for (size_t i = 0; i < count; i++) {
        struct probe *probe = take_or_make(reader, &old, &sensors[i]);

        name_probe(probe, &sensors[i], &names);
        *end = &probe->watched;
        end = &probe->watched.next;
    }
    free_list(old);
    name_set_replace(reader, &set->names, &names);
}

static void read_probe(struct probe *probe)
{
    const struct sensor *sensor = &probe->watched.sensor;
    usec_t now = probe->reader->now;

    if (sensor->drive && !drive_is_awake(&probe->activity, sensor->drive, now)) {
        publish_value(probe, now - probe->asked <= HELD ? probe->watched.value : NAN);
        probe->reader->needs_sample |= isnan(probe->watched.value);
        return;
    }
    probe->asked = now;
    if (!probe->worker)
        publish_value(probe, sensor_read(sensor->path, sensor->per_unit));
    else if (!worker_start(probe->worker))
        publish_value(probe, NAN);
}

void sensor_set_read(struct reader *reader)
{
    const struct sensor_set *set = reader->state;

    for (struct watched_sensor *watched = set->first; watched; watched = watched->next)
        read_probe((struct probe *)watched);
    sum_up(reader);
}

void sensor_set_release(struct reader *reader)
{
    struct sensor_set *set = reader->state;

    free_list(set->first);
    name_set_free(&set->names);
}
