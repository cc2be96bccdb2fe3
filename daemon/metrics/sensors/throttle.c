/* Whether the processor is being held back, by heat or by its supply. Each witness says 1 or 0, or
 * NAN on a machine that it knows nothing of. */
#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>

#include "daemon/metrics/rate.h"
#include "daemon/metrics/sensors/undervoltage.h"
#include "daemon/metrics/sysfile.h"

enum { CAPPED = BIT(1), THROTTLED = BIT(2), SOFT_LIMIT = BIT(3), HAD_UNDERVOLTAGE = BIT(16) };

struct throttle {
    double events; /* As an Intel processor counted them at the last reading. */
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
        undervoltage_note(reader);
    return (flags & (CAPPED | THROTTLED | SOFT_LIMIT)) != 0;
}

/* As opposed to a fan, or a graphics processor. */
static bool slows_processor(const char *type)
{
    static const char *const types[] = {"*cpufreq*", "Processor", "intel_powerclamp", "idle-*",
                                        "thermal-idle-*"};

    for (size_t i = 0; i < COUNT(types); i++)
        if (fnmatch(types[i], type, 0) == 0)
            return true;
    return false;
}

static double by_cooling(void)
{
    double state = NAN;
    char type[32];
    glob_t devices;

    sysfile_glob("/sys/class/thermal/cooling_device*", &devices);
    for (size_t i = 0; i < devices.gl_pathc; i++)
        if (sysfile_line_in(devices.gl_pathv[i], "type", type, sizeof type) &&
            slows_processor(type))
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

static void read_throttled(struct reader *reader)
{
    publish_number(reader, "throttled",
                   greater(by_firmware(reader), greater(by_cooling(), by_count(reader))));
}

const struct reader_kind throttle_reader = {
    .names = NAMES("throttled"),
    .pace = PACE_SLOW,
    .state_size = sizeof(struct throttle),
    .read = read_throttled,
};
