#include "daemon/state/wear_store.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/base/replace.h"
#include "daemon/base/task.h"
#include "daemon/state/state_dir.h"
#include "daemon/state/wear_file.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

enum { SET_ASIDE_MOST = 32 }; /* The highest N for which PANEL.wear.N is looked at. */

/* The wear of one size of panel. */
struct tally {
    struct tally *next;
    struct wear *wear;
    atomic_bool must_save;

    /* The thread's own. */
    bool is_loaded;
    char *path;     /* NULL until it has a file. */
    uint64_t saved; /* The time lit that the file has. */
};

struct wear_store {
    char *path; /* PANEL.wear, or NULL. */
    struct tally *tallies, *selected;
    unsigned edits;
    bool is_loading;
    struct disk_report report;
    void (*tell)(void *context);
    void *context;
    struct event *timer;

    struct task *worker;
    struct tally *job;         /* The tallies when the worker started. */
    struct disk_report result; /* What it will report. */
};

/* Renames it to an unused name, because an earlier damaged file may hold years of counting. */
static void set_aside(const char *path, const char *reason)
{
    char *aside = move_aside(path);

    if (aside)
        log_warning("%s cannot be used, and was renamed to %s: %s", path, aside, reason);
    else
        log_warning("%s cannot be used (%s), and cannot be renamed: %s", path, reason,
                    strerror(errno));
    free(aside);
}

/* Takes the path. Returns whether the file holds a map of this size. */
static bool try_file(struct tally *tally, struct wear_map *map, char *path, bool is_set_aside)
{
    struct buffer file = {0};
    struct why why;
    int error = -file_read(path, WEAR_FILE_MOST, &file);
    int r = error ? why_set(&why, -1, "%s", strerror(error)) : wear_file_read(map, &file, &why);

    if (r < 0 && error != ENOENT && !is_set_aside)
        set_aside(path, why.text);
    if (r > 0 && !is_set_aside)
        tally->path = xstrdup(path);
    buffer_free(&file);
    free(path);
    return r > 0;
}

static char *path_for_size(const char *path, const struct wear_map *map)
{
    return xasprintf("%s.%dx%d", path, map->width, map->height);
}

/* Earlier releases set the map of another size aside, like a damaged one. */
static void load(struct tally *tally, const char *path)
{
    struct wear_map *map = wear_read(tally->wear, clock_now());
    bool found = try_file(tally, map, path_for_size(path, map), false) ||
                 try_file(tally, map, xstrdup(path), false);

    for (int n = SET_ASIDE_MOST; n > 0 && !found; n--)
        found = try_file(tally, map, xasprintf("%s.%d", path, n), true);
    if (found) {
        wear_add(tally->wear, map, clock_now());
        tally->saved = map->lit;
    }
    tally->is_loaded = true;
    free(map);
}

static void save(struct tally *tally, const char *path, struct why *failure)
{
    bool must_save = atomic_exchange(&tally->must_save, false);
    bool has_file = tally->path || tally->saved; /* Without one, a reset has nothing to change. */
    struct wear_map *map = wear_read(tally->wear, clock_now());
    struct buffer file = {0};

    if (must_save ? has_file : map->lit != tally->saved) {
        if (!tally->path)
            tally->path = access(path, F_OK) == 0 ? path_for_size(path, map) : xstrdup(path);
        wear_file_write(map, &file);
        tally->saved = map->lit;

        int r = replace_private_file(tally->path, &file);
        if (r < 0) {
            why_set(failure, 0, "cannot save the wear map to %s: %s", tally->path, strerror(-r));
            tally->must_save = true;
        }
    }
    buffer_free(&file);
    free(map);
}

static int load_and_save(void *context)
{
    struct wear_store *store = context;

    for (struct tally *tally = store->job; tally && store->path; tally = tally->next) {
        if (tally->is_loaded)
            save(tally, store->path, &store->result.failure);
        else
            load(tally, store->path);
    }
    return 0;
}

static void start_worker(struct wear_store *store)
{
    if (task_is_running(store->worker))
        return;
    store->job = store->tallies;
    store->result = (struct disk_report){store->edits};
    task_start(store->worker, NEVER);
}

static void on_done(void *context, UNUSED int result)
{
    struct wear_store *store = context;

    store->report = store->result;
    store->is_loading = store->job != store->tallies;
    if (*store->report.failure.text)
        notice_set("wear", "%s", store->report.failure.text);
    else
        notice_clear("wear");
    if (store->path)
        timeout_set(store->timer, *store->report.failure.text ? MINUTE : HOUR);
    give_memory_back();
    if (store->report.edits != store->edits)
        start_worker(store);
    store->tell(store->context);
}

static unsigned add_edit(struct wear_store *store)
{
    store->edits++;
    start_worker(store);
    return store->edits;
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *store)
{
    add_edit(store);
}

struct wear_store *wear_store_new(struct event_base *loop, void (*tell)(void *context),
                                  void *context)
{
    struct wear_store *store = xcalloc(1, sizeof *store);

    *store = (struct wear_store){state_dir_path("wear"), .tell = tell, .context = context};
    store->worker = task_new_write(loop, load_and_save, on_done, store);
    store->timer = must(evtimer_new(loop, on_timer, store));
    return store;
}

struct wear *wear_store_select(struct wear_store *store, const struct module *module)
{
    struct tally *tally = store->tallies;

    while (tally && !wear_refit(tally->wear, module, clock_now()))
        tally = tally->next;
    if (!tally) {
        tally = xcalloc(1, sizeof *tally);
        tally->next = store->tallies;
        tally->wear = wear_new(module);
        store->tallies = tally;
        store->is_loading = true;
    }
    if (tally != store->selected)
        add_edit(store);
    if (!store->selected)
        task_wait(store->worker, NEVER);
    store->selected = tally;
    return tally->wear;
}

bool wear_store_is_loading(const struct wear_store *store)
{
    return store->is_loading;
}

unsigned wear_store_reset(struct wear_store *store)
{
    wear_set(store->selected->wear, NULL, clock_now());
    store->selected->must_save = true;
    return add_edit(store);
}

const struct disk_report *wear_store_report(const struct wear_store *store)
{
    return &store->report;
}

void wear_store_free(struct wear_store *store)
{
    if (!store)
        return;
    add_edit(store);
    task_free(store->worker);
    for (struct tally *tally = store->tallies, *next; tally; tally = next) {
        next = tally->next;
        wear_free(tally->wear);
        free(tally->path);
        free(tally);
    }
    event_free(store->timer);
    free(store->path);
    free(store);
}
