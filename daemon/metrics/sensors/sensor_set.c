#include "daemon/metrics/sensors/sensor_set.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/alloc.h"

#define IDLE_DRIVE_LIFETIME (15 * MINUTE) /* How long an idle drive's temperature is kept. */
#define RECENT MINUTE                     /* Few drives are set to spin down sooner. */

enum { READS = 0, WRITES = 4, COLUMNS }; /* Of /sys/block/DRIVE/stat. */

/* The worker's input and result. */
struct sensor_query {
    double value;
    int per_unit;
    char path[PATH_MAX];
};

static void publish_value(struct watched_sensor *watched, double value)
{
    watched->value = value;
    watched->peak = greater(watched->peak, value);
    publish_tenths(watched->reader, watched->sensor.name, value);
    if (watched->alias)
        publish_tenths(watched->reader, watched->alias, value);
}

static void summarise(struct reader *reader)
{
    const struct sensor_set *set = reader->state;

    if (set->summarise && !reader->pending)
        set->summarise(reader);
}

static void run_query(void *data)
{
    struct sensor_query *query = data;

    query->value = sensor_read(query->path, query->per_unit);
}

static void on_answer(void *context, const void *data)
{
    struct watched_sensor *watched = context;
    const struct sensor_query *query = data;

    publish_value(watched, query ? query->value : NAN);
    summarise(watched->reader);
}

static const struct job query_job = {sizeof(struct sensor_query), run_query, on_answer};

static struct watched_sensor *watched_new(struct reader *reader, const struct sensor *sensor)
{
    struct watched_sensor *watched = xcalloc(1, sizeof *watched);

    watched->reader = reader;
    watched->value = NAN;
    if (sensor->rank == RANK_NONE) {
        watched->worker = worker_new(reader, &query_job, watched);
        struct sensor_query *query = worker_data(watched->worker);
        query->per_unit = sensor->per_unit;
        strncat(query->path, sensor->path, sizeof query->path - 1);
    }
    return watched;
}

static void free_list(struct watched_sensor *list)
{
    while (list) {
        struct watched_sensor *watched = list;

        list = list->next;
        worker_free(watched->worker);
        sensor_free(&watched->sensor);
        free(watched->alias);
        free(watched);
    }
}

/* Reuses the sensor from `list` if it is there, so that a hung sensor never gets a second
 * thread. */
static struct watched_sensor *reuse_or_create(struct reader *reader, struct watched_sensor **list,
                                              const struct sensor *sensor)
{
    for (; *list; list = &(*list)->next) {
        struct watched_sensor *found = *list;

        if (streq(found->sensor.path, sensor->path)) {
            *list = found->next;
            found->next = NULL;
            return found;
        }
    }
    return watched_new(reader, sensor);
}

static void set_names(struct watched_sensor *watched, const struct sensor *sensor,
                      struct name_set *names)
{
    sensor_free(&watched->sensor);
    free(watched->alias);
    watched->sensor = sensor_copy(sensor);
    watched->alias =
        sensor->drive && sensor->label ? xasprintf(SENSOR_PREFIX "%s", sensor->drive) : NULL;
    watched->listed = watched->alias ? watched->alias : watched->sensor.name;
    name_set_add(names, sensor->name);
    if (watched->alias)
        name_set_add(names, watched->alias);
    if (sensor->label) {
        char *name = xasprintf("%s_label", watched->listed);

        name_set_add(names, name);
        publish_text(watched->reader, name, sensor->label);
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
        struct watched_sensor *watched = reuse_or_create(reader, &old, &sensors[i]);

        set_names(watched, &sensors[i], &names);
        *end = watched;
        end = &watched->next;
    }
    free_list(old);
    name_set_replace(reader, &set->names, &names);
}

bool drive_is_awake(struct drive_activity *activity, const char *drive, usec_t now)
{
    char folder[64], line[256], *text = line;
    uint64_t columns[COLUMNS];

    snprintf(folder, sizeof folder, "/sys/block/%s", drive);
    if (sysfile_number_in(folder, "queue/rotational") != 1)
        return true;
    if (!sysfile_line_in(folder, "stat", line, sizeof line) ||
        scan_counters(&text, columns, COLUMNS) < COLUMNS)
        return false;

    struct drive_activity before = *activity;
    *activity = (struct drive_activity){columns[READS] + columns[WRITES], now};
    return activity->requests != before.requests && now - before.looked <= RECENT;
}

static void read_watched(struct watched_sensor *watched)
{
    const struct sensor *sensor = &watched->sensor;
    usec_t now = watched->reader->now;

    if (sensor->drive && !drive_is_awake(&watched->activity, sensor->drive, now)) {
        publish_value(watched, now - watched->asked <= IDLE_DRIVE_LIFETIME ? watched->value : NAN);
        watched->reader->needs_sample |= isnan(watched->value);
        return;
    }
    watched->asked = now;
    if (!watched->worker)
        publish_value(watched, sensor_read(sensor->path, sensor->per_unit));
    else if (!worker_start(watched->worker))
        publish_value(watched, NAN);
}

void sensor_set_read(struct reader *reader)
{
    const struct sensor_set *set = reader->state;

    for (struct watched_sensor *watched = set->first; watched; watched = watched->next)
        read_watched(watched);
    summarise(reader);
}

void sensor_set_release(struct reader *reader)
{
    struct sensor_set *set = reader->state;

    free_list(set->first);
    name_set_free(&set->names);
}
