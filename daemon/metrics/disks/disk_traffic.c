/* Bytes to and from the physical disks. Partitions, arrays, mapped and loop devices would count
 * the same bytes again. */
#include "daemon/metrics/rate.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyz"
#define DIGITS "0123456789"

enum { SECTOR = 512 }; /* In these statistics, whatever the disk's own size. */
enum { SECTORS_READ = 2, SECTORS_WRITTEN = 6, COLUMNS };

/* In the name of a whole disk, only characters from `rest` follow the prefix: sda, but not sda1. */
static const struct {
    const char *prefix, *rest;
} disk_names[] = {
    {"sd", LETTERS},       {"vd", LETTERS}, {"xvd", LETTERS},   {"hd", LETTERS},  {"dasd", LETTERS},
    {"nvme", DIGITS "cn"}, {"sr", DIGITS},  {"mmcblk", DIGITS}, {"pmem", DIGITS},
};

static bool is_disk(const char *name)
{
    for (size_t i = 0; i < COUNT(disk_names); i++) {
        if (starts_with(name, disk_names[i].prefix)) {
            const char *rest = name + strlen(disk_names[i].prefix);

            return rest[strspn(rest, disk_names[i].rest)] == '\0';
        }
    }
    return false;
}

/* A multipath drive is listed once for each path (nvme0c1n1), and then as a whole (nvme0n1). Use
 * the paths, because not every kernel counts the whole. `seen` has a bit for each drive with
 * paths. */
static bool repeats_paths(char *name, uint64_t *seen)
{
    uint64_t drive;

    if (!starts_with(name, "nvme"))
        return false;
    name += strlen("nvme");
    if (!scan_counters(&name, &drive, 1) || drive >= 64)
        return false;
    if (*name == 'c')
        *seen |= UINT64_C(1) << drive;
    return *name == 'n' && (*seen >> drive & 1);
}

static void add_disks(struct lines *lines, struct sample *sample)
{
    uint64_t device[2], columns[COLUMNS], multipath = 0;

    for (char *line; (line = lines_next(lines));) {
        scan_counters(&line, device, COUNT(device));
        char *name = scan_word(&line);

        if (!is_disk(name) || repeats_paths(name, &multipath) ||
            scan_counters(&line, columns, COLUMNS) < COLUMNS)
            continue;
        sample_add_source(sample, name);
        sample->counts[0] += columns[SECTORS_READ];
        sample->counts[1] += columns[SECTORS_WRITTEN];
    }
}

static void read_disk_traffic(struct reader *reader)
{
    struct sample sample = {.unit = SECTOR};
    struct lines lines;

    if (lines_open(&lines, "/proc/diskstats") == 0) {
        add_disks(&lines, &sample);
        lines_close(&lines);
    }
    rate_publish(reader, reader->state, &sample, disk_traffic_reader.names);
}

const struct reader_kind disk_traffic_reader = {
    .names = WORDS("disk_read", "disk_write"),
    .schedule = READ_EVERY_TICK,
    .state_size = sizeof(struct rate),
    .read = read_disk_traffic,
};
