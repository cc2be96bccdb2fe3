/* How full the chosen file systems are. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "daemon/metrics/disks/labels.h"
#include "daemon/metrics/reader.h"
#include "proto/base/alloc.h"

enum { PERCENT, USED, FREE, TOTAL, STATE, MOUNT, LABEL, PARTS };

static const char *const suffixes[PARTS] = {"",       "_used",  "_free", "_total",
                                            "_state", "_mount", "_label"};

/* The numbers are NAN unless the state is "ok". */
struct usage {
    const char *state;
    double used, free, total;
};

/* The worker's input and result. It is kept from one reading to the next. */
struct usage_query {
    struct usage usage;
    bool is_pool;
    bool mounted;    /* It was mounted last time, so there is no need to read the mount table. */
    usec_t expiry;   /* As in struct mount_lookup. */
    usec_t measured; /* When statvfs was last called. */
    char path[PATH_MAX];
};

struct disk {
    struct reader *reader;
    char stem[NAME_SIZE];  /* Such as "disk2". */
    struct worker *worker; /* NULL for the root. */
    bool table_changed;    /* Since the worker was last started. */
    struct usage usage;
};

/* Each disk is the volume at the same index. */
struct disks {
    struct volumes volumes;
    struct disk *list[DISKS_MOST];
    int watch;
};

static struct usage usage_none(const char *state)
{
    return (struct usage){state, NAN, NAN, NAN};
}

/* Blocks if the file system hangs. For another user's FUSE mount, statvfs reports no blocks. */
static struct usage usage_measure(const char *path)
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

/* Adds up a ZFS pool. Each dataset reports only its own use, and the space that is free for it. */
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

/* Each statvfs restarts an automount's timeout, and the automounter checks only a few times per
 * timeout. So keep the last numbers for long enough to let the mount expire. */
static bool waits_for_expiry(const struct usage_query *query, usec_t now)
{
    return query->expiry && query->measured &&
           now - query->measured < 2 * query->expiry + 5 * SECOND;
}

/* Runs on the worker. It touches no file system that is not mounted at the path. */
static void run_query(void *data)
{
    struct usage_query *query = data;
    struct mount_lookup lookup = {0};
    struct mounts table = {0};
    usec_t now = clock_now();
    int r = 0;

    if (!query->mounted || query->is_pool) {
        r = mounts_read(&table);
        lookup = mounts_follow(&table, query->path);
        query->mounted = lookup.mount;
        query->expiry = lookup.expiry;
    }
    if (!query->mounted) {
        query->usage = usage_none(r < 0 ? "unreadable" : "unmounted");
        query->measured = 0;
    } else if (!waits_for_expiry(query, now)) {
        query->usage = query->is_pool && lookup.mount ? measure_pool(&table, lookup.mount)
                                                      : usage_measure(query->path);
        query->measured = now;
    }
    mounts_free(&table);
}

static const char *name_of(const char *stem, int part, char name[NAME_SIZE])
{
    stpcpy(stpcpy(name, stem), suffixes[part]);
    return name;
}

/* Like df: the space that is reserved for root counts neither as used nor as free. */
static double percent_of(const struct usage *usage)
{
    return percent(usage->used, usage->used + usage->free);
}

static void publish_usage(struct disk *disk, struct usage usage)
{
    char name[NAME_SIZE];

    disk->usage = usage;
    publish_tenths(disk->reader, disk->stem, percent_of(&usage));
    publish_number(disk->reader, name_of(disk->stem, USED, name), usage.used);
    publish_number(disk->reader, name_of(disk->stem, FREE, name), usage.free);
    publish_number(disk->reader, name_of(disk->stem, TOTAL, name), usage.total);
    publish_text(disk->reader, name_of(disk->stem, STATE, name), usage.state);
}

/* Does nothing until all workers have answered. */
static void publish_fullest(struct reader *reader)
{
    const struct disks *disks = reader->state;
    double fullest = NAN;

    if (reader->pending)
        return;
    for (size_t i = 0; i < disks->volumes.count; i++)
        fullest = greater(fullest, percent_of(&disks->list[i]->usage));
    publish_tenths(reader, "disk_max", fullest);
}

static void on_answer(void *context, const void *data)
{
    struct disk *disk = context;
    const struct usage_query *query = data;

    publish_usage(disk, query ? query->usage : usage_none("no answer"));
    publish_fullest(disk->reader);
}

static const struct job query_job = {sizeof(struct usage_query), run_query, on_answer};

static struct disk *disk_new(struct reader *reader, const struct volume *volume)
{
    struct disk *disk = xcalloc(1, sizeof *disk);

    *disk = (struct disk){.reader = reader, .usage = usage_none(NULL)};
    /* The root needs no worker: it is always mounted, and if it hangs, so does this program. */
    if (streq(volume->path, "/") && !volume->is_pool)
        return disk;
    disk->worker = worker_new(reader, &query_job, disk);
    struct usage_query *query = worker_data(disk->worker);
    strncat(query->path, volume->path, sizeof query->path - 1);
    query->is_pool = volume->is_pool;
    return disk;
}

static void free_disks(struct disks *disks)
{
    for (size_t i = 0; i < disks->volumes.count; i++) {
        if (disks->list[i])
            worker_free(disks->list[i]->worker);
        free(disks->list[i]);
    }
    volumes_free(&disks->volumes);
}

/* Reuses the disk from `old` if it is there, so that a hung mount never gets a second thread. */
static struct disk *reuse_or_create(struct reader *reader, struct disks *old,
                                    const struct volume *volume)
{
    for (size_t i = 0; i < old->volumes.count; i++) {
        const struct volume *known = &old->volumes.list[i];
        struct disk *disk = old->list[i];

        if (disk && streq(known->path, volume->path) && known->is_pool == volume->is_pool) {
            old->list[i] = NULL;
            return disk;
        }
    }
    return disk_new(reader, volume);
}

static void publish_disk_names(struct disk *disk, size_t index, const struct volume *volume)
{
    char stem[NAME_SIZE], name[NAME_SIZE];

    if (!streq(disk->stem, name_numbered("disk#", index, stem))) {
        memcpy(disk->stem, stem, NAME_SIZE);
        publish_usage(disk, disk->usage);
    }
    publish_text(disk->reader, name_of(stem, MOUNT, name), volume->path);
    publish_text(disk->reader, name_of(stem, LABEL, name), volume->label);
    disk->table_changed = true;
}

static void remove_disk_names(struct reader *reader, size_t index)
{
    char stem[NAME_SIZE], name[NAME_SIZE];

    name_numbered("disk#", index, stem);
    for (int part = 0; part < PARTS; part++)
        publish_gone(reader, name_of(stem, part, name));
}

static void choose_disks(struct reader *reader)
{
    struct disks *disks = reader->state, old = *disks;
    const char *setting = reader->env->config.mounts;
    struct mounts table = {0};
    struct buffer list = {0};

    if (!streq(setting, "/"))
        mounts_read(&table);
    volumes_choose(&disks->volumes, setting, &table);
    labels_assign(&disks->volumes, &table);
    mounts_free(&table);
    for (size_t i = 0; i < disks->volumes.count; i++) {
        disks->list[i] = reuse_or_create(reader, &old, &disks->volumes.list[i]);
        publish_disk_names(disks->list[i], i, &disks->volumes.list[i]);
        list_add(&list, disks->list[i]->stem);
    }
    for (size_t i = disks->volumes.count; i < old.volumes.count; i++)
        remove_disk_names(reader, i);
    publish_list(reader, "disks", &list);
    free_disks(&old);
}

static void read_disk(struct disk *disk, const struct volume *volume)
{
    if (!disk->worker) {
        publish_usage(disk, usage_measure(volume->path));
        return;
    }

    struct usage_query *query = worker_data(disk->worker);
    if (query && disk->table_changed)
        query->mounted = disk->table_changed = false;
    if (!worker_start(disk->worker))
        publish_usage(disk, usage_none("no answer"));
}

static void read_disks(struct reader *reader)
{
    struct disks *disks = reader->state;
    bool is_first = !disks->volumes.count, is_fixed = streq(reader->env->config.mounts, "/");

    if (is_first)
        disks->watch = -1;
    if (is_fixed ? is_first : mounts_changed(&disks->watch) || reader->trigger == ON_REQUEST)
        choose_disks(reader);
    for (size_t i = 0; i < disks->volumes.count; i++)
        read_disk(disks->list[i], &disks->volumes.list[i]);
    publish_fullest(reader);
}

static void release_disks(struct reader *reader)
{
    struct disks *disks = reader->state;

    free_disks(disks);
    if (disks->watch >= 0)
        close(disks->watch);
}

const struct reader_kind disk_use_reader = {
    .names = WORDS("disk#", "disk#_used", "disk#_free", "disk#_total", "disk#_state", "disk#_mount",
                   "disk#_label", "disk_max", "disks"),
    .schedule = READ_SLOWLY,
    .state_size = sizeof(struct disks),
    .read = read_disks,
    .release = release_disks,
};
