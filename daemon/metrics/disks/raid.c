/* Counts the RAID arrays and ZFS pools that have lost a disk or have failed, and follows a
 * rebuild. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/metrics/reader.h"
#include "proto/base/alloc.h"

#define POOLS "/proc/spl/kstat/zfs"

/* An array's second line ends with a map of its members, such as [UU_]. */
static bool lacks_member(const char *line)
{
    const char *map = strrchr(line, '[');

    return map && map[1 + strspn(map + 1, "U_")] == ']' && strchr(map, '_');
}

/* A container only holds the disks of IMSM or DDF arrays, and is always inactive. The arrays in it
 * say external:/md127/0, or external:-md127/0 while they are blocked. */
static bool is_container(const char *line)
{
    const char *format = strstr(line, "external:");

    return format && !strchr("/-", format[strlen("external:")]);
}

/* If an array without redundancy has lost a disk, older kernels say so only in sysfs. */
static bool is_broken(const char *array)
{
    char path[80], state[16];

    snprintf(path, sizeof path, "/sys/block/%s/md/array_state", array);
    return sysfile_line(path, state, sizeof state) && streq(state, "broken");
}

/* Reads "md0 : active raid1 sdb1[1] sda1[0]", and the line after it if there are disks. */
static bool is_degraded(struct lines *lines, char *line)
{
    bool has_disks = strchr(line, '[');
    const char *array = scan_word(&line);

    scan_word(&line);
    bool has_failed = !streq(scan_word(&line), "active") || is_broken(array);
    const char *details = has_disks ? lines_next(lines) : NULL;

    return details ? !is_container(details) && (has_failed || lacks_member(details)) : has_failed;
}

/* Reads "[==>....]  recovery = 12.6% (...". NAN for other lines. A routine "check" is no rebuild.
 * Nor is "resync=DELAYED", which the kernel also says of a check that waits. */
static double rebuild_progress(const char *line)
{
    bool rebuilds =
        strstr(line, " recovery =") || strstr(line, " resync =") || strstr(line, " reshape =");

    return rebuilds ? strtod(strstr(line, " =") + 2, NULL) : NAN;
}

/* Lowers `progress` to that of the rebuild that is furthest behind. */
static double count_arrays(double *progress)
{
    struct lines lines;
    int degraded = 0, r = lines_open(&lines, "/proc/mdstat");

    if (r < 0)
        return r == -ENOENT ? 0 : NAN;
    for (char *line; (line = lines_next(&lines));) {
        double percentage = rebuild_progress(line);

        if (isnan(*progress) || percentage < *progress)
            *progress = percentage;
        if (starts_with(line, "md"))
            degraded += is_degraded(&lines, line);
    }
    lines_close(&lines);
    return degraded;
}

/* A pool is TRANSITIONING for a moment as it is imported or exported, which is no fault. */
static bool is_pool_degraded(const char *name)
{
    char *folder = xasprintf(POOLS "/%s", name), state[16];
    bool is_pool = !strchr(".$", *name) && sysfile_line_in(folder, "state", state, sizeof state);

    free(folder);
    return is_pool && !streq(state, "ONLINE") && !streq(state, "TRANSITIONING");
}

static int count_pools(void)
{
    DIR *pools = sysfile_open_folder(POOLS);
    int degraded = 0;

    if (!pools)
        return 0;
    for (const struct dirent *entry; (entry = readdir(pools));)
        degraded += is_pool_degraded(entry->d_name);
    closedir(pools);
    return degraded;
}

static void read_raid(struct reader *reader)
{
    double progress = NAN;

    publish_number(reader, "raid_degraded", count_arrays(&progress) + count_pools());
    if (isnan(progress))
        publish_gone(reader, "raid_rebuild");
    else
        publish_tenths(reader, "raid_rebuild", progress);
}

const struct reader_kind raid_reader = {
    .names = WORDS("raid_degraded", "raid_rebuild"),
    .schedule = READ_SLOWLY,
    .read = read_raid,
};
