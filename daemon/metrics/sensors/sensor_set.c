#include "daemon/metrics/sensors/sensor_set.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "daemon/metrics/sensors/drive_sleep.h"
#include "daemon/metrics/worker.h"
#include "proto/base/alloc.h"

#define HELD (15 * MINUTE) /* How long the temperature of an idle drive stands. */

struct probe {
    struct meter meter; /* First, so that one can be taken for the other. */
    struct reader *reader;
    char *alias;           /* Such as temp.sda, or NULL. */
    struct worker *worker; /* NULL for the processor's. */
    struct spindle spindle;
    usec_t asked;
};

/* What a worker is asked, and its answer. */
struct query {
    double value;
    int per_unit;
    char path[PATH_MAX];
};

static void publish_value(struct probe *probe, double value)
{
    probe->meter.value = value;
    probe->meter.peak = greater(probe->meter.peak, value);
    publish_tenths(probe->reader, probe->meter.sensor.name, value);
    if (probe->alias)
        publish_tenths(probe->reader, probe->alias, value);
}

static void sum_up(struct reader *reader)
{
    const struct meters *meters = reader->state;

    if (meters->sum_up && !reader->awaited)
        meters->sum_up(reader);
}

static void run_query(void *data)
{
    struct query *query = data;

    query->value = sensor_read(query->path, query->per_unit);
}

static void on_answer(void *context, const void *data)
{
    struct probe *probe = context;
    const struct query *query = data;

    publish_value(probe, query ? query->value : NAN);
    sum_up(probe->reader);
}

static const struct job query_job = {sizeof(struct query), run_query, on_answer};

static struct probe *probe_new(struct reader *reader, const struct sensor *sensor)
{
    struct probe *probe = xcalloc(1, sizeof *probe);

    probe->reader = reader;
    probe->meter.value = NAN;
    if (sensor->rank == RANK_NONE) {
        probe->worker = worker_new(reader, &query_job, probe);
        struct query *query = worker_data(probe->worker);
        query->per_unit = sensor->per_unit;
        strncat(query->path, sensor->path, sizeof query->path - 1);
    }
    return probe;
}

static void free_list(struct meter *list)
{
    while (list) {
        struct probe *probe = (struct probe *)list;

        list = list->next;
        worker_free(probe->worker);
        sensor_free(&probe->meter.sensor);
        free(probe->alias);
        free(probe);
    }
}

/* Takes it from the list if it is there, so that a stuck sensor never gets a second thread. */
static struct probe *take_or_make(struct reader *reader, struct meter **list,
                                  const struct sensor *sensor)
{
    for (; *list; list = &(*list)->next) {
        struct meter *found = *list;

        if (streq(found->sensor.path, sensor->path)) {
            *list = found->next;
            found->next = NULL;
            return (struct probe *)found;
        }
    }
    return probe_new(reader, sensor);
}

static void name_probe(struct probe *probe, const struct sensor *sensor, struct roster *names)
{
    sensor_free(&probe->meter.sensor);
    free(probe->alias);
    probe->meter.sensor = sensor_copy(sensor);
    probe->alias =
        sensor->drive && sensor->label ? xasprintf(SENSOR_PREFIX "%s", sensor->drive) : NULL;
    probe->meter.listed = probe->alias ? probe->alias : probe->meter.sensor.name;
    roster_add(names, sensor->name);
    if (probe->alias)
        roster_add(names, probe->alias);
    if (sensor->label) {
        char *name = xasprintf("%s_label", probe->meter.listed);

        roster_add(names, name);
        publish_text(probe->reader, name, sensor->label);
        free(name);
    }
}

void meters_replace(struct reader *reader, const struct sensor *sensors, size_t count)
{
    struct meters *meters = reader->state;
    struct meter *old = meters->first, **end = &meters->first;
    struct roster names = {0};

    meters->first = NULL;
    for (size_t i = 0; i < count; i++) {
        struct probe *probe = take_or_make(reader, &old, &sensors[i]);

        name_probe(probe, &sensors[i], &names);
        *end = &probe->meter;
        end = &probe->meter.next;
    }
    free_list(old);
    roster_replace(reader, &meters->names, &names);
}

static void read_probe(struct probe *probe)
{
    const struct sensor *sensor = &probe->meter.sensor;
    usec_t now = probe->reader->now;

    if (sensor->drive && !spindle_is_awake(&probe->spindle, sensor->drive, now)) {
        publish_value(probe, now - probe->asked <= HELD ? probe->meter.value : NAN);
        probe->reader->needs_sample |= isnan(probe->meter.value);
        return;
    }
    probe->asked = now;
    if (!probe->worker)
        publish_value(probe, sensor_read(sensor->path, sensor->per_unit));
    else if (!worker_start(probe->worker))
        publish_value(probe, NAN);
}

void meters_read(struct reader *reader)
{
    const struct meters *meters = reader->state;

    for (struct meter *meter = meters->first; meter; meter = meter->next)
        read_probe((struct probe *)meter);
    sum_up(reader);
}

void meters_release(struct reader *reader)
{
    struct meters *meters = reader->state;

    free_list(meters->first);
    roster_free(&meters->names);
}
