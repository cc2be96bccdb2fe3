/* The machine's name and uptime, and the size of its panel. */
#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "daemon/metrics/reader.h"

static void read_hostname(struct reader *reader)
{
    const char *given = reader->env->config.name;
    char name[HOST_NAME_MAX + 1];
    bool known = sysfile_line("/proc/sys/kernel/hostname", name, sizeof name) && *name;

    publish_text(reader, "hostname", known ? name : NULL);
    publish_text(reader, "name", *given ? given : known ? name : NULL);
}

/* At a tick, the clock is far cheaper than the file. A container has its own time of boot. */
static void read_uptime(struct reader *reader)
{
    double *booted = reader->state, now = (double)clock_read(CLOCK_BOOTTIME) / SECOND;

    if (reader->trigger != ON_TICK || isnan(*booted))
        *booted = now - sysfile_number("/proc/uptime");
    publish_tenths(reader, "uptime", now - *booted);
}

static void read_panel_size(struct reader *reader)
{
    char size[32];

    snprintf(size, sizeof size, "%dx%d", reader->env->config.width, reader->env->config.height);
    publish_text(reader, "panel_size", size);
}

const struct reader_kind panel_size_reader = {
    .names = WORDS("panel_size"),
    .schedule = READ_ON_OWN_EVENTS,
    .read = read_panel_size,
};

const struct reader_kind hostname_reader = {
    .names = WORDS("hostname", "name"),
    .schedule = READ_SLOWLY,
    .read = read_hostname,
};

const struct reader_kind uptime_reader = {
    .names = WORDS("uptime"),
    .schedule = READ_EVERY_TICK,
    .state_size = sizeof(double),
    .read = read_uptime,
};
