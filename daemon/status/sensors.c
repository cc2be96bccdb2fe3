#include "daemon/status/sensors.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>

#include "daemon/status/sysfile.h"
#include "proto/base/alloc.h"

enum { SENSORS_MAX = 256, LABEL_SIZE = 40 };

/* Best first. Tctl is offset on some Ryzens, which then have a Tdie as well. */
static const char *const processor_names[] = {
    "coretemp_package*", "k10temp_tdie",   "zenpower_tdie", "k10temp*", "zenpower*", "x86_pkg_temp",
    "coretemp*",         "k8temp*",        "cpu*",          "soc*",     "package*",  "bcm2835*",
    "*cpu*thermal*",     "*core*thermal*", "cluster*",      "imx*",     "armada*",   "sun?i*",
};

static int rank_of(const char *name)
{
    for (size_t i = 0; i < COUNT(processor_names); i++)
        if (fnmatch(processor_names[i], name, 0) == 0)
            return (int)i;
    return streq(name, "acpitz") ? RANK_GUESS : RANK_NONE;
}

static void spell(struct buffer *name, const char *text)
{
    size_t start = name->length;

    roster_spell(name, text);
    for (size_t i = start; i < name->length; i++)
        if (name->data[i] >= 'A' && name->data[i] <= 'Z')
            name->data[i] += 'a' - 'A';
}

static void make_unique(struct buffer *name, const struct roster *taken)
{
    size_t length = name->length;

    for (int twin = 2; roster_has(taken, name->data); twin++) {
        buffer_truncate(name, length);
        buffer_printf(name, "_%d", twin);
    }
}

static void add_sensor(struct sensors *sensors, const char *path, const char *chip,
                       const char *label)
{
    struct buffer name = {0};

    buffer_add_text(&name, SENSOR_PREFIX);
    spell(&name, chip);
    buffer_add_text(&name, *label ? "_" : "");
    spell(&name, label);
    int rank = rank_of(name.data + strlen(SENSOR_PREFIX));

    make_unique(&name, &sensors->names);
    roster_add(&sensors->names, name.data);
    sensors->list = xrealloc(sensors->list, sensors->count + 1, sizeof *sensors->list);
    sensors->list[sensors->count++] = (struct sensor){buffer_take(&name), xstrdup(path), rank};
}

static bool read_beside(const char *path, const char *name, char text[LABEL_SIZE])
{
    char *beside = sysfile_beside(path, name);
    bool known = sysfile_line(beside, text, LABEL_SIZE) && *text;

    free(beside);
    return known;
}

static void add_zone(struct sensors *sensors, const char *path)
{
    char type[LABEL_SIZE];

    if (read_beside(path, "type", type))
        add_sensor(sensors, path, type, "");
}

/* An input without a label goes by its channel, such as temp2, or the first by its chip alone. */
static void add_input(struct sensors *sensors, const char *path)
{
    const char *file = strrchr(path, '/') + 1;
    char *channel = xstrndup(file, strcspn(file, "_"));
    char *label_file = xasprintf("%s_label", channel);
    const char *unlabelled = streq(channel, "temp1") ? "" : channel;
    char chip[LABEL_SIZE], label[LABEL_SIZE];

    if (read_beside(path, "name", chip))
        add_sensor(sensors, path, chip, read_beside(path, label_file, label) ? label : unlabelled);
    free(label_file);
    free(channel);
}

static void add_each(struct sensors *sensors, const char *pattern,
                     void (*add)(struct sensors *, const char *))
{
    glob_t paths;

    sysfile_glob(pattern, &paths);
    for (size_t i = 0; i < paths.gl_pathc && sensors->count < SENSORS_MAX; i++)
        add(sensors, paths.gl_pathv[i]);
    globfree(&paths);
}

struct sensors sensors_find(void)
{
    struct sensors sensors = {0};

    add_each(&sensors, "/sys/class/thermal/thermal_zone*/temp", add_zone);
    add_each(&sensors, "/sys/class/hwmon/hwmon*/temp*_input", add_input);
    return sensors;
}

void sensors_free(struct sensors *sensors)
{
    for (size_t i = 0; i < sensors->count; i++) {
        free(sensors->list[i].name);
        free(sensors->list[i].path);
    }
    free(sensors->list);
    roster_free(&sensors->names);
}

const struct sensor *sensors_named(const struct sensors *sensors, const char *name)
{
    const struct sensor *found = NULL;
    struct buffer full = {0};

    buffer_add_text(&full, starts_with(name, SENSOR_PREFIX) ? "" : SENSOR_PREFIX);
    spell(&full, name);
    for (size_t i = 0; i < sensors->count; i++) {
        const struct sensor *sensor = &sensors->list[i];

        if (streq(sensor->name, full.data) ||
            (!found && starts_with(sensor->name, full.data) && sensor->name[full.length] == '_'))
            found = sensor;
    }
    buffer_free(&full);
    return found;
}

double sensor_read(const char *path)
{
    double degrees = sysfile_number(path) / 1000;

    return degrees > -273 ? degrees : NAN; /* The kernel's way of saying "no reading". */
}
