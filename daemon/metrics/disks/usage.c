#include "daemon/metrics/disks/usage.h"

#include <math.h>
#include <sys/statvfs.h>

struct usage usage_none(const char *state)
{
    return (struct usage){state, NAN, NAN, NAN};
}

/* For another user's FUSE mount the call succeeds, but with no blocks. */
struct usage usage_measure(const char *path)
{
    struct statvfs fs;

    if (statvfs(path, &fs) < 0 || !fs.f_blocks)
        return usage_none("unreadable");
    return (struct usage){
        .state = "ok",
        .used = (double)(fs.f_blocks - MIN(fs.f_bfree, fs.f_blocks)) * fs.f_frsize,
        .free = (double)fs.f_bavail * fs.f_frsize,
        .total = (double)fs.f_blocks * fs.f_frsize,
    };
}

static bool is_first_of_dataset(const struct mounts *table, const struct mount *mount)
{
    const struct mount *first = table->list;

    while (!streq(first->device, mount->device))
        first++;
    return first == mount && !strchr(mount->source, '@');
}

/* A dataset tells only what it holds itself, and what is free for it in the pool. */
static struct usage measure_pool(const struct mounts *table, const struct mount *top)
{
    struct usage sum = usage_measure(top->point);

    for (const struct mount *mount = table->list; mount < table->list + table->count; mount++) {
        if (!volumes_share_space(top, mount) || streq(mount->device, top->device) ||
            !is_first_of_dataset(table, mount))
            continue;
        struct usage part = usage_measure(mount->point);
        if (!isnan(part.used) && !isnan(sum.used)) {
            sum.used += part.used;
            sum.free = MAX(sum.free, part.free);
        }
    }
    sum.total = sum.used + sum.free;
    return sum;
}

/* Any look at an automount starts its timeout afresh, and the automounter checks only a few times
 * in each. So the last figures stand for long enough to let it expire. */
static bool is_left_alone(const struct usage_query *query, usec_t now)
{
    return query->expiry && query->measured &&
           now - query->measured < 2 * query->expiry + 5 * SECOND;
}

void usage_run_query(void *data)
{
    struct usage_query *query = data;
    struct finding finding = {0};
    struct mounts table = {0};
    usec_t now = clock_now();
    int r = 0;

    if (!query->mounted || query->is_pool) {
        r = mounts_read(&table);
        finding = mounts_follow(&table, query->path);
        query->mounted = finding.mount;
        query->expiry = finding.expiry;
    }
    if (!query->mounted) {
        query->usage = usage_none(r < 0 ? "unreadable" : "unmounted");
        query->measured = 0;
    } else if (!is_left_alone(query, now)) {
        query->usage = query->is_pool && finding.mount ? measure_pool(&table, finding.mount)
                                                       : usage_measure(query->path);
        query->measured = now;
    }
    mounts_free(&table);
}
