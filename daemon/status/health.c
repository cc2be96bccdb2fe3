/* Faults that the kernel reports: degraded arrays, and a Raspberry Pi's weak supply. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "daemon/status/reader.h"
#include "daemon/status/sysfile.h"
#include "proto/base/util.h"

/* An array's second line ends with a map of its members, such as [UU_]. */
static bool lacks_member(const char *line)
{
    const char *map = strrchr(line, '[');

    return map && map[1 + strspn(map + 1, "U_")] == ']' && strchr(map, '_');
}

static double count_degraded(void)
{
    struct lines lines;
    int degraded = 0, r = lines_open(&lines, "/proc/mdstat");

    if (r < 0)
        return r == -ENOENT ? 0 : NAN;
    for (const char *line; (line = lines_next(&lines));)
        degraded += lacks_member(line);
    lines_close(&lines);
    return degraded;
}

static void read_raid(struct reader *reader)
{
    publish_number(reader, "raid_degraded", count_degraded());
}

struct supply {
    char *alarm; /* The file, or NULL. */
};

static char *find_alarm(void)
{
    char chip[16], *alarm = NULL;
    glob_t names;

    sysfile_glob("/sys/class/hwmon/hwmon*/name", &names);
    for (size_t i = 0; i < names.gl_pathc && !alarm; i++)
        if (sysfile_line(names.gl_pathv[i], chip, sizeof chip) && streq(chip, "rpi_volt"))
            alarm = sysfile_beside(names.gl_pathv[i], "in0_lcrit_alarm");
    globfree(&names);
    return alarm;
}

static double read_alarm(const struct supply *supply)
{
    return supply->alarm ? sysfile_number(supply->alarm) : NAN;
}

static void read_undervoltage(struct reader *reader)
{
    struct supply *supply = reader->state;
    double raised = read_alarm(supply);

    if (isnan(raised) && reader_may_search(reader)) {
        free(supply->alarm);
        supply->alarm = find_alarm();
        raised = read_alarm(supply);
    }
    publish_number(reader, "undervoltage", raised);
}

static void release_supply(struct reader *reader)
{
    struct supply *supply = reader->state;

    free(supply->alarm);
}

const struct reader_kind raid_reader = {
    .names = NAMES("raid_degraded"),
    .pace = PACE_SLOW,
    .read = read_raid,
};

const struct reader_kind undervoltage_reader = {
    .names = NAMES("undervoltage"),
    .pace = PACE_EACH_BEAT, /* The driver holds a dip for only two seconds. */
    .state_size = sizeof(struct supply),
    .read = read_undervoltage,
    .release = release_supply,
};
