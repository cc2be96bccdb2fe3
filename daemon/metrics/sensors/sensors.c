#include "daemon/metrics/sensors/sensors.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/alloc.h"

#define ZONES "/sys/class/thermal/thermal_zone"
#define CHIPS "/sys/class/hwmon/hwmon"

enum { SENSORS_MAX = 256, LABEL_SIZE = 40 };

/* The names of processor sensors, best first. On some Ryzens, Tctl has an offset and Tdie does not.
 * A zone without a name in the device tree is named by its address, such as f10e4078.thermal on an
 * Armada 38x. */
static const char *const processor_names[] = {
    "coretemp_package*",
    "k10temp_tdie",
    "zenpower_tdie",
    "k10temp*",
    "zenpower*",
    "x86_pkg_temp",
    "coretemp*",
    "k8temp*",
    "cpu*",
    "soc*",
    "package*",
    "bcm2835*",
    "*cpu*thermal*",
    "*core*thermal*",
    "cluster*",
    "imx*",
    "armada*",
    "sun?i*",
    "*.thermal",
    "*.tsensor",
    "*.tmu",
    "ap?thermal",
    "kirkwood*",
    "dove*",
    "rcar*",
    "sfctemp",
    NULL,
};

static int rank_of(const char *name)
{
    int rank = pattern_index(name, processor_names);

    if (rank >= 0)
        return rank;
    return starts_with(name, "acpitz") ? RANK_GUESS : RANK_NONE;
}

static void append_lower_case(struct buffer *name, const char *text)
{
    size_t start = name->length;

    value_name_append(name, text, '_');
    for (size_t i = start; i < name->length; i++)
        if (name->data[i] >= 'A' && name->data[i] <= 'Z')
            name->data[i] += 'a' - 'A';
}

static void make_unique(struct buffer *name, const struct name_set *taken)
{
    size_t length = name->length;

    for (int number = 2; name_set_has(taken, name->data); number++) {
        buffer_truncate(name, length);
        buffer_printf(name, "_%d", number);
    }
}

/* The result is valid until the next is added. */
static struct sensor *add_sensor(struct sensors *sensors, const char *prefix, const char *path,
                                 const char *chip, const char *label)
{
    struct buffer name = {0};

    buffer_add_text(&name, prefix);
    append_lower_case(&name, chip);
    buffer_add_text(&name, *label ? "_" : "");
    append_lower_case(&name, label);
    make_unique(&name, &sensors->names);
    name_set_add(&sensors->names, name.data);
    sensors->list = xrealloc(sensors->list, sensors->count + 1, sizeof *sensors->list);
    sensors->list[sensors->count] =
        (struct sensor){buffer_take(&name), xstrdup(path), 1, RANK_NONE};
    return &sensors->list[sensors->count++];
}

static struct sensor *add_thermometer(struct sensors *sensors, const char *path, const char *chip,
                                      const char *label)
{
    struct sensor *sensor = add_sensor(sensors, SENSOR_PREFIX, path, chip, label);

    sensor->per_unit = 1000;
    sensor->rank = rank_of(sensor->name + strlen(SENSOR_PREFIX));
    return sensor;
}

static bool read_sibling(const char *path, const char *name, char text[LABEL_SIZE])
{
    char *beside = sysfile_sibling(path, name);
    bool known = sysfile_line(beside, text, LABEL_SIZE) && *text;

    free(beside);
    return known;
}

/* "gpu-thermal" is "gpu". */
static char *plain_label(const struct sensor *sensor)
{
    const char *name = sensor->name + strlen(SENSOR_PREFIX), *tail = strstr(name, "therm");

    return xstrndup(name, tail && tail > name + 1 && strchr("-_", tail[-1])
                              ? (size_t)(tail - 1 - name)
                              : strlen(name));
}

static void add_zone(struct sensors *sensors, const char *path)
{
    char type[LABEL_SIZE];

    if (read_sibling(path, "type", type)) {
        struct sensor *sensor = add_thermometer(sensors, path, type, "");

        sensor->label = plain_label(sensor);
    }
}

/* One input of a hwmon chip. */
struct input {
    char chip[LABEL_SIZE], label[LABEL_SIZE];
    bool is_first, has_label;
};

/* An input without a label is named by its channel, such as temp2. The first is named by its
 * chip. */
static bool read_input(const char *path, struct input *input)
{
    const char *file = basename(path);
    int length = (int)strcspn(file, "_");
    char *label_file = xasprintf("%.*s_label", length, file);

    input->is_first = starts_with(file + strcspn(file, "0123456789"), "1_");
    input->has_label = read_sibling(path, label_file, input->label);
    if (!input->has_label)
        snprintf(input->label, LABEL_SIZE, "%.*s", input->is_first ? 0 : length, file);
    free(label_file);
    return read_sibling(path, "name", input->chip);
}

/* The parent of an NVMe drive's sensor is its controller, or in older kernels the PCI device. */
static char *find_drive(const char *path, const char *chip)
{
    char *device = sysfile_sibling(path, "device"), *drive = NULL;

    if (streq(chip, "drivetemp"))
        drive = sysfile_first_name("%s/block/*", device);
    else if (streq(chip, "nvme") && !(drive = sysfile_first_name("%s/nvme/nvme*", device)))
        drive = sysfile_link_name(device);
    free(device);
    return drive;
}

static bool same_but_for_dashes(const char *a, const char *b)
{
    for (; *a && (*a == *b || (*a == '-' && *b == '_')); b++)
        a++;
    return !*a && !*b;
}

/* The kernel offers most thermal zones again as a chip of the same name. */
static bool repeats_zone(const struct sensors *sensors, const char *path, const char *chip)
{
    char *type = sysfile_sibling(path, "device/trip_point_0_type");
    struct buffer name = {0};
    bool found = sysfile_any(type);

    buffer_add_text(&name, SENSOR_PREFIX);
    append_lower_case(&name, chip);
    for (size_t i = 0; i < sensors->count && starts_with(sensors->list[i].path, ZONES); i++)
        found |= same_but_for_dashes(sensors->list[i].name, name.data);
    buffer_free(&name);
    free(type);
    return found;
}

static void add_input(struct sensors *sensors, const char *path)
{
    struct input input;

    if (!read_input(path, &input))
        return;

    struct sensor *sensor = add_thermometer(sensors, path, input.chip, input.label);
    char *drive = find_drive(path, input.chip);
    if (drive && input.is_first) {
        sensor->drive = xstrdup(drive);
        sensor->label = xstrdup(drive);
    } else if (!drive && !repeats_zone(sensors, path, input.chip)) {
        sensor->label = input.has_label ? xstrdup(input.label) : plain_label(sensor);
    }
    free(drive);
}

static void add_fan(struct sensors *sensors, const char *path)
{
    struct input input;

    if (!read_input(path, &input))
        return;

    struct sensor *fan = add_sensor(sensors, FAN_PREFIX, path, input.chip, input.label);
    fan->label = input.has_label ? xstrdup(input.label) : xasprintf("Fan %zu", sensors->count);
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

    add_each(&sensors, ZONES "*/temp", add_zone);
    add_each(&sensors, CHIPS "*/temp*_input", add_input);
    return sensors;
}

static char *copy_of(const char *text)
{
    return text ? xstrdup(text) : NULL;
}

static void relabel(struct sensor *sensor, const char *label)
{
    free(sensor->label);
    sensor->label = copy_of(label);
}

struct sensors sensors_find_fans(void)
{
    struct sensors fans = {0};

    add_each(&fans, CHIPS "*/fan*_input", add_fan);
    if (fans.count == 1 && streq(fans.list->label, "Fan 1"))
        relabel(fans.list, "Fan");
    return fans;
}

void sensors_free(struct sensors *sensors)
{
    for (size_t i = 0; i < sensors->count; i++)
        sensor_free(&sensors->list[i]);
    free(sensors->list);
    name_set_free(&sensors->names);
}

static int compare_sensors(const void *first, const void *second, void *processor_path)
{
    const struct sensor *a = first, *b = second;
    int place_a = a->path == processor_path ? 0 : a->drive ? 1 : 2;
    int place_b = b->path == processor_path ? 0 : b->drive ? 1 : 2;

    if (place_a != place_b)
        return place_a - place_b;
    return a->drive ? strverscmp(a->drive, b->drive) : strverscmp(a->name, b->name);
}

void sensors_arrange(struct sensors *sensors)
{
    struct sensor *processor = NULL, *end = sensors->list + sensors->count;

    if (!sensors->count)
        return;
    for (struct sensor *each = sensors->list; each < end; each++)
        if (each->label && each->rank < (processor ? processor->rank : RANK_GUESS))
            processor = each;
    for (struct sensor *each = sensors->list; processor && each < end; each++)
        if (each == processor || starts_with(each->name, SENSOR_PREFIX "x86_pkg_temp"))
            relabel(each, each == processor ? "CPU" : NULL); /* The zone repeats coretemp. */
    qsort_r(sensors->list, sensors->count, sizeof *sensors->list, compare_sensors,
            processor ? processor->path : NULL);
}

const struct sensor *sensors_named(const struct sensors *sensors, const char *name)
{
    const struct sensor *found = NULL;
    struct buffer full = {0};

    buffer_add_text(&full, starts_with(name, SENSOR_PREFIX) ? "" : SENSOR_PREFIX);
    append_lower_case(&full, name);
    for (size_t i = 0; i < sensors->count; i++) {
        const struct sensor *sensor = &sensors->list[i];

        if (streq(sensor->name, full.data) ||
            (sensor->drive && streq(sensor->drive, full.data + strlen(SENSOR_PREFIX))) ||
            (!found && starts_with(sensor->name, full.data) && sensor->name[full.length] == '_'))
            found = sensor;
    }
    buffer_free(&full);
    return found;
}

struct sensor sensor_copy(const struct sensor *sensor)
{
    return (struct sensor){xstrdup(sensor->name), xstrdup(sensor->path),  sensor->per_unit,
                           sensor->rank,          copy_of(sensor->label), copy_of(sensor->drive)};
}

void sensor_free(struct sensor *sensor)
{
    free(sensor->name);
    free(sensor->path);
    free(sensor->label);
    free(sensor->drive);
}

double sensor_read(const char *path, int per_unit)
{
    double number = sysfile_number(path) / per_unit;

    return number > -273 ? number : NAN; /* The kernel's way of saying "no temperature". */
}
