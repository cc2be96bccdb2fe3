/* How full the configured mounts are. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "daemon/status/mounts.h"
#include "daemon/status/sysfile.h"
#include "daemon/status/worker.h"
#include "proto/base/alloc.h"

static const char *const stems[] = {"disk",  "disk2", "disk3", "disk4",
                                    "disk5", "disk6", "disk7", "disk8"};

struct usage {
    const char *state;
    double used, free, total;
};

/* What a worker is asked, and its answer. */
struct query {
    bool mounted; /* Known to be, so the table need not be read. */
    struct usage usage;
    char path[PATH_MAX];
};

struct disk {
    struct reader *reader;
    const char *stem;
    const char *path;
    struct worker *worker; /* NULL for the root. */
    bool table_changed;    /* Since the worker was last started. */
    double percent;
};

struct disks {
    struct disk list[COUNT(stems)];
    size_t count;
    char *paths;
    int watch;
};

static struct usage no_usage(const char *state)
{
    return (struct usage){state, NAN, NAN, NAN};
}

static struct usage measure(const char *path)
{
    struct statvfs fs;

    if (statvfs(path, &fs) < 0)
        return no_usage("unreadable");
    return (struct usage){
        .state = "ok",
        .used = (double)(fs.f_blocks - MIN(fs.f_bfree, fs.f_blocks)) * fs.f_frsize,
        .free = (double)fs.f_bavail * fs.f_frsize,
        .total = (double)fs.f_blocks * fs.f_frsize,
    };
}

static void run_query(void *data)
{
    struct query *query = data;
    enum mount_state state = query->mounted ? MOUNT_PRESENT : mounts_find(query->path);

    if (state == MOUNT_PRESENT)
        query->usage = measure(query->path);
    else
        query->usage = no_usage(state == MOUNT_ABSENT ? "unmounted" : "unreadable");
    query->mounted = !isnan(query->usage.total);
}

enum { NAME_SIZE = sizeof "disk8_total" };

static const char *name_of(const struct disk *disk, const char *suffix, char name[NAME_SIZE])
{
    stpcpy(stpcpy(name, disk->stem), suffix);
    return name;
}

static void publish_usage(struct disk *disk, struct usage usage)
{
    char name[NAME_SIZE];

    /* As df has it: what is reserved for root counts neither as used nor as free. */
    disk->percent = percent(usage.used, usage.used + usage.free);
    publish_tenths(disk->reader, disk->stem, disk->percent);
    publish_number(disk->reader, name_of(disk, "_used", name), usage.used);
    publish_number(disk->reader, name_of(disk, "_free", name), usage.free);
    publish_number(disk->reader, name_of(disk, "_total", name), usage.total);
    publish_text(disk->reader, name_of(disk, "_state", name), usage.state);
    publish_text(disk->reader, name_of(disk, "_mount", name), disk->path);
}

/* Once for each round, when the last answer is in. */
static void publish_fullest(struct reader *reader)
{
    const struct disks *disks = reader->state;
    double fullest = NAN;

    if (reader->awaited)
        return;
    for (size_t i = 0; i < disks->count; i++)
        if (isnan(fullest) || disks->list[i].percent > fullest)
            fullest = disks->list[i].percent;
    publish_tenths(reader, "disk_max", fullest);
}

static void on_answer(void *context, const void *data)
{
    struct disk *disk = context;
    const struct query *query = data;

    publish_usage(disk, query ? query->usage : no_usage("no answer"));
    publish_fullest(disk->reader);
}

static const struct job query_job = {sizeof(struct query), run_query, on_answer};

/* Drops doubled and trailing slashes, to match the table of mounts. */
static char *tidy_path(char *path)
{
    char *out = path;

    for (const char *in = path; *in; in++)
        if (in[0] != '/' || (in[1] != '/' && (in[1] || out == path)))
            *out++ = *in;
    *out = '\0';
    return path;
}

static void add_disk(struct reader *reader, const char *path)
{
    struct disks *disks = reader->state;
    struct disk *disk = &disks->list[disks->count];

    *disk = (struct disk){.reader = reader, .stem = stems[disks->count++], .path = path};
    publish_usage(disk, no_usage(NULL));
    /* The root is always mounted, and if it hangs then so does the program's own code. */
    if (streq(path, "/"))
        return;
    disk->worker = worker_new(reader, &query_job, disk);
    struct query *query = worker_data(disk->worker);
    strncat(query->path, path, sizeof query->path - 1);
}

static void add_disks(struct reader *reader)
{
    struct disks *disks = reader->state;
    char *rest = disks->paths = xstrdup(reader->commons->config.mounts);

    disks->watch = -1;
    for (char *path; disks->count < COUNT(disks->list) && *(path = scan_word(&rest));)
        add_disk(reader, tidy_path(path));
}

static void ask_worker(struct disks *disks, struct disk *disk)
{
    struct query *query = worker_data(disk->worker);

    if (mounts_changed(&disks->watch))
        for (size_t i = 0; i < disks->count; i++)
            disks->list[i].table_changed = true;
    if (query && disk->table_changed)
        query->mounted = disk->table_changed = false;
    if (!worker_start(disk->worker))
        publish_usage(disk, no_usage("no answer"));
}

static void read_disks(struct reader *reader)
{
    struct disks *disks = reader->state;

    if (!disks->paths)
        add_disks(reader);
    for (struct disk *disk = disks->list; disk < disks->list + disks->count; disk++) {
        if (disk->worker)
            ask_worker(disks, disk);
        else
            publish_usage(disk, measure(disk->path));
    }
    publish_fullest(reader);
}

static void release_disks(struct reader *reader)
{
    struct disks *disks = reader->state;

    for (size_t i = 0; i < disks->count; i++)
        worker_free(disks->list[i].worker);
    if (disks->watch >= 0)
        close(disks->watch);
    free(disks->paths);
}

const struct reader_kind disk_use_reader = {
    .names = NAMES("disk#", "disk#_used", "disk#_free", "disk#_total", "disk#_state", "disk#_mount",
                   "disk_max"),
    .pace = PACE_SLOW,
    .state_size = sizeof(struct disks),
    .read = read_disks,
    .release = release_disks,
};
