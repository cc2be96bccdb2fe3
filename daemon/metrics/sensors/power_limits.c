/* Whether the supply voltage is too low, and whether heat or the supply slows the processor down.
 *
 * On a Raspberry Pi, the kernel reads and clears the firmware's undervoltage flag every two
 * seconds. So "has it happened since boot?" must be remembered somewhere else. */
#include <math.h>
#include <stdlib.h>

#include "daemon/metrics/rate.h"

/* Both survive a restart of the daemon, but not a reboot. Our udev rule sets the tag when the
 * driver reports undervoltage, even while the daemon is not running. Older kernels do not report
 * it, so the daemon also creates the mark. */
#define TAG "/run/udev/tags/oledd-undervoltage/*"
#define MARK "/run/oledd/undervoltage"

struct supply {
    char *alarm; /* The file, or NULL. */
};

static void remember_undervoltage(struct reader *reader)
{
    if (!reader->env->had_undervoltage)
        sysfile_touch(MARK);
    reader->env->had_undervoltage = true;
}

static char *find_alarm(void)
{
    char chip[16], *alarm = NULL;
    glob_t names;

    sysfile_glob("/sys/class/hwmon/hwmon*/name", &names);
    for (size_t i = 0; i < names.gl_pathc && !alarm; i++)
        if (sysfile_line(names.gl_pathv[i], chip, sizeof chip) && streq(chip, "rpi_volt"))
            alarm = sysfile_sibling(names.gl_pathv[i], "in0_lcrit_alarm");
    globfree(&names);
    return alarm;
}

static double read_alarm(const struct supply *supply)
{
    return supply->alarm ? sysfile_number(supply->alarm) : NAN;
}

static bool was_recorded(const struct reader *reader)
{
    bool is_due = reader->trigger != ON_TICK || reader->env->slow_tick;

    return is_due && !reader->env->had_undervoltage && (sysfile_any(TAG) || sysfile_any(MARK));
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
    if (raised > 0 || (supply->alarm && was_recorded(reader)))
        remember_undervoltage(reader);
    publish_number(reader, "undervoltage", raised);
    publish_number(reader, "undervoltage_seen", reader->env->had_undervoltage ? 1 : raised);
}

static void release_supply(struct reader *reader)
{
    struct supply *supply = reader->state;

    free(supply->alarm);
}

const struct reader_kind undervoltage_reader = {
    .names = WORDS("undervoltage", "undervoltage_seen"),
    .schedule = READ_EVERY_TICK, /* The driver reports it for only two seconds. */
    .state_size = sizeof(struct supply),
    .read = read_undervoltage,
    .release = release_supply,
};

enum { CAPPED = BIT(1), THROTTLED = BIT(2), SOFT_LIMIT = BIT(3), HAD_UNDERVOLTAGE = BIT(16) };

struct throttle {
    double events; /* An Intel processor's count of throttling, at the last reading. */
    usec_t counted;
};

/* The Raspberry Pi's kernel calls this file deprecated, and says so in its log when it is first
 * read. It is the only way to the flags without the rights to /dev/vcio. */
static double by_firmware(struct reader *reader)
{
    char line[16];
    glob_t files;

    sysfile_glob("/sys/devices/platform/soc*/*firmware/get_throttled", &files);
    bool known = files.gl_pathc && sysfile_line(files.gl_pathv[0], line, sizeof line);
    globfree(&files);
    if (!known)
        return NAN;

    unsigned long flags = strtoul(line, NULL, 16);
    if (flags & HAD_UNDERVOLTAGE)
        remember_undervoltage(reader);
    return (flags & (CAPPED | THROTTLED | SOFT_LIMIT)) != 0;
}

static double by_cooling(void)
{
    /* The cooling devices that slow the processor down, unlike a fan or a graphics processor. */
    static const char *const processor_types[] = {"*cpufreq*", "Processor",      "intel_powerclamp",
                                                  "idle-*",    "thermal-idle-*", NULL};
    double state = NAN;
    char type[32];
    glob_t devices;

    sysfile_glob("/sys/class/thermal/cooling_device*", &devices);
    for (size_t i = 0; i < devices.gl_pathc; i++)
        if (sysfile_line_in(devices.gl_pathv[i], "type", type, sizeof type) &&
            pattern_index(type, processor_types) >= 0)
            state = greater(state, sysfile_number_in(devices.gl_pathv[i], "cur_state"));
    globfree(&devices);
    return isnan(state) ? NAN : state > 0;
}

static double by_count(struct reader *reader)
{
    struct throttle *throttle = reader->state;
    double events =
        sysfile_number("/sys/devices/system/cpu/cpu0/thermal_throttle/package_throttle_count");
    bool is_recent = throttle->counted && reader->now - throttle->counted <= SAMPLE_LIFETIME;
    bool has_grown = is_recent && events > throttle->events;

    *throttle = (struct throttle){events, reader->now};
    return isnan(events) ? NAN : has_grown;
}

/* Each of the three methods gives 1 or 0, or NAN on a machine where it does not work. */
static void read_throttled(struct reader *reader)
{
    publish_number(reader, "throttled",
                   greater(by_firmware(reader), greater(by_cooling(), by_count(reader))));
}

const struct reader_kind throttle_reader = {
    .names = WORDS("throttled"),
    .schedule = READ_SLOWLY,
    .state_size = sizeof(struct throttle),
    .read = read_throttled,
};
