/* A Raspberry Pi's weak supply. Every two seconds the kernel reads the firmware's record of a dip
 * and wipes it, so what has happened since boot has to be remembered elsewhere. */
#include "daemon/metrics/sensors/undervoltage.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/metrics/sysfile.h"

/* Both outlast a restart, but not a boot. Our udev rule sets the tag when the driver gives notice,
 * whether or not the daemon runs. The mark is for older kernels, which give none. */
#define TAG "/run/udev/tags/oledd-undervoltage/*"
#define MARK "/run/oledd/undervoltage"

struct supply {
    char *alarm; /* The file, or NULL. */
};

void undervoltage_note(struct reader *reader)
{
    if (!reader->commons->had_dip)
        sysfile_touch(MARK);
    reader->commons->had_dip = true;
}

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

static bool is_on_record(const struct reader *reader)
{
    bool is_due = reader->occasion != ON_BEAT || reader->commons->slow_beat;

    return is_due && !reader->commons->had_dip && (sysfile_any(TAG) || sysfile_any(MARK));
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
    if (raised > 0 || (supply->alarm && is_on_record(reader)))
        undervoltage_note(reader);
    publish_number(reader, "undervoltage", raised);
    publish_number(reader, "undervoltage_seen", reader->commons->had_dip ? 1 : raised);
}

static void release_supply(struct reader *reader)
{
    struct supply *supply = reader->state;

    free(supply->alarm);
}

const struct reader_kind undervoltage_reader = {
    .names = NAMES("undervoltage", "undervoltage_seen"),
    .pace = PACE_EACH_BEAT, /* The driver holds a dip for only two seconds. */
    .state_size = sizeof(struct supply),
    .read = read_undervoltage,
    .release = release_supply,
};
