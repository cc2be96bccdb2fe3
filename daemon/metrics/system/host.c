/* The machine's name and uptime. */
#include <limits.h>

#include "daemon/metrics/reader.h"

static void read_hostname(struct reader *reader)
{
    const char *given = reader->env->config.name;
    char name[HOST_NAME_MAX + 1];
    bool known = sysfile_line("/proc/sys/kernel/hostname", name, sizeof name) && *name;

    publish_text(reader, "hostname", known ? name : NULL);
    publish_text(reader, "name", *given ? given : known ? name : NULL);
}

static void read_uptime(struct reader *reader)
{
    publish_number(reader, "uptime", sysfile_number("/proc/uptime"));
}

const struct reader_kind hostname_reader = {
    .names = WORDS("hostname", "name"),
    .schedule = READ_SLOWLY,
    .read = read_hostname,
};

const struct reader_kind uptime_reader = {
    .names = WORDS("uptime"),
    .schedule = READ_EVERY_TICK,
    .read = read_uptime,
};
