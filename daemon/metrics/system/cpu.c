/* How busy the processors are, and how fast they run. */
#include <math.h>

#include "daemon/metrics/rate.h"

/* The columns of /proc/stat. Those for guests follow, but are counted in USER and NICE too. */
enum { USER, NICE, SYSTEM, IDLE, IOWAIT, IRQ, SOFTIRQ, STEAL, COLUMNS };

struct ticks {
    uint64_t busy, total;
};

struct cpu {
    struct ticks last;
    usec_t taken;
    double percent;
};

static bool read_ticks(struct open_file *open_file, struct ticks *ticks)
{
    uint64_t columns[COLUMNS] = {0};
    struct lines lines;

    if (lines_open_cached(&lines, "/proc/stat", open_file) < 0)
        return false;

    char *text = lines_next(&lines);
    lines_close(&lines);
    if (!text || !streq(scan_word(&text), "cpu") || scan_counters(&text, columns, COLUMNS) <= IDLE)
        return false;
    ticks->total = 0;
    for (size_t i = 0; i < COLUMNS; i++)
        ticks->total += columns[i];
    ticks->busy = ticks->total - columns[IDLE] - columns[IOWAIT];
    return true;
}

static void read_cpu(struct reader *reader)
{
    struct cpu *cpu = reader->state;
    struct ticks now;

    if (!read_ticks(&reader->open_file, &now)) {
        publish_number(reader, "cpu", NAN);
        return;
    }
    /* The counters can step back: iowait does, and so does all of it when a core goes off line. */
    if (now.total > cpu->last.total && now.busy >= cpu->last.busy)
        cpu->percent = percent(now.busy - cpu->last.busy, now.total - cpu->last.total);
    reader->needs_sample = cpu->taken && reader->now - cpu->taken > SAMPLE_LIFETIME;
    cpu->last = now;
    cpu->taken = reader->now;
    publish_tenths(reader, "cpu", MIN(cpu->percent, 100));
}

static void read_load(struct reader *reader)
{
    char line[64], *text = line;
    bool known = sysfile_line("/proc/loadavg", line, sizeof line);

    for (const char *const *name = load_reader.names; *name; name++)
        publish_number(reader, *name, known ? scan_number(&text) : NAN);
}

/* Without a cpufreq driver, as in a virtual machine, x86 still reports the frequency here. */
static double cpuinfo_megahertz(void)
{
    double megahertz = NAN;
    struct lines lines;

    if (lines_open(&lines, "/proc/cpuinfo") < 0)
        return NAN;
    for (char *line; isnan(megahertz) && (line = lines_next(&lines)) && *line;)
        if (starts_with(strsep(&line, ":"), "cpu MHz") && line)
            megahertz = scan_number(&line);
    lines_close(&lines);
    return megahertz;
}

static void read_frequency(struct reader *reader)
{
    glob_t *files = reader->state;
    double fastest = NAN;

    if (reader_may_search(reader)) {
        globfree(files);
        sysfile_glob("/sys/devices/system/cpu/cpufreq/policy*/scaling_cur_freq", files);
    }
    for (size_t i = 0; i < files->gl_pathc; i++)
        fastest = greater(fastest, sysfile_number(files->gl_pathv[i]) / 1000);
    publish_whole(reader, "cpu_freq", isnan(fastest) ? cpuinfo_megahertz() : fastest);
}

static void release_frequency(struct reader *reader)
{
    globfree(reader->state);
}

const struct reader_kind frequency_reader = {
    .names = WORDS("cpu_freq"),
    .schedule = READ_EVERY_TICK,
    .state_size = sizeof(glob_t),
    .read = read_frequency,
    .release = release_frequency,
};

const struct reader_kind cpu_reader = {
    .names = WORDS("cpu"),
    .schedule = READ_EVERY_TICK,
    .state_size = sizeof(struct cpu),
    .read = read_cpu,
};

const struct reader_kind load_reader = {
    .names = WORDS("load", "load5", "load15"),
    .schedule = READ_EVERY_TICK,
    .read = read_load,
};
