/* How full the chosen file systems are. */
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/metrics/disks/labels.h"
#include "daemon/metrics/disks/usage.h"
#include "daemon/metrics/patterns.h"
#include "daemon/metrics/worker.h"
#include "proto/base/alloc.h"

enum { PERCENT, USED, FREE, TOTAL, STATE, MOUNT, LABEL, PARTS };

static const char *const suffixes[PARTS] = {"",       "_used",  "_free", "_total",
                                            "_state", "_mount", "_label"};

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

static const char *name_of(const char *stem, int part, char name[NAME_SIZE])
{
    stpcpy(stpcpy(name, stem), suffixes[part]);
    return name;
}

/* As df has it: what is reserved for root counts neither as used nor as free. */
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

/* Once for each round, when the last answer is in. */
static void publish_fullest(struct reader *reader)
{
    const struct disks *disks = reader->state;
    double fullest = NAN;

    if (reader->awaited)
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

static const struct job query_job = {sizeof(struct usage_query), usage_run_query, on_answer};

static struct disk *disk_new(struct reader *reader, const struct volume *volume)
{
    struct disk *disk = xcalloc(1, sizeof *disk);

    *disk = (struct disk){.reader = reader, .usage = usage_none(NULL)};
    /* The root is always mounted, and if it hangs then so does the program's own code. */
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

/* Takes it from `old` if it is there, so that a hung mount never gets a second thread. */
static struct disk *take_or_make(struct reader *reader, struct disks *old,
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

static void introduce(struct disk *disk, size_t index, const struct volume *volume)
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

static void dismiss(struct reader *reader, size_t index)
{
    char stem[NAME_SIZE], name[NAME_SIZE];

    name_numbered("disk#", index, stem);
    for (int part = 0; part < PARTS; part++)
        publish_gone(reader, name_of(stem, part, name));
}

static void choose_disks(struct reader *reader)
{
    struct disks *disks = reader->state, old = *disks;
    const char *setting = reader->commons->config.mounts;
    struct mounts table = {0};
    struct buffer list = {0};

    if (!streq(setting, "/"))
        mounts_read(&table);
    volumes_choose(&disks->volumes, setting, &table);
    labels_give(&disks->volumes, &table);
    mounts_free(&table);
    for (size_t i = 0; i < disks->volumes.count; i++) {
        disks->list[i] = take_or_make(reader, &old, &disks->volumes.list[i]);
        introduce(disks->list[i], i, &disks->volumes.list[i]);
        list_add(&list, disks->list[i]->stem);
    }
    for (size_t i = disks->volumes.count; i < old.volumes.count; i++)
        dismiss(reader, i);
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
    bool is_first = !disks->volumes.count, is_fixed = streq(reader->commons->config.mounts, "/");

    if (is_first)
        disks->watch = -1;
    if (is_fixed ? is_first : mounts_changed(&disks->watch) || reader->occasion == ON_REQUEST)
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
    .names = NAMES("disk#", "disk#_used", "disk#_free", "disk#_total", "disk#_state", "disk#_mount",
                   "disk#_label", "disk_max", "disks"),
    .pace = PACE_SLOW,
    .state_size = sizeof(struct disks),
    .read = read_disks,
    .release = release_disks,
};
