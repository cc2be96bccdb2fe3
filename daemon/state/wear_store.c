#include "daemon/state/wear_store.h"

#include <errno.h>
#include <stdio.h>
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

#define TOPIC "wear"
#define UNSAVED UINT64_MAX

struct wear_store {
    struct wear *wear;
    char *path;
    struct task *writer;
    struct buffer file; /* While the thread writes it. */
    struct event *hourly;
    uint64_t saved; /* The time lit that the file has. */
};

/* Renames it to an unused name, because an earlier damaged file may hold years of counting. */
static void set_aside(const char *path, const char *reason)
{
    char *aside = move_aside(path);

    if (aside)
        log_warning("%s was renamed to %s, and wear is counted from zero again: %s", path, aside,
                    reason);
    else
        log_warning("%s cannot be used (%s), and cannot be renamed: %s", path, reason,
                    strerror(errno));
    free(aside);
}

static void load(struct wear_store *store)
{
    struct buffer file = {0};
    int r = file_read(store->path, WEAR_FILE_MOST, &file);

    if (r == 0) {
        struct wear_map *map = wear_read(store->wear, clock_now());
        struct why why;

        if (wear_file_read(map, &file, &why) == 0)
            wear_set(store->wear, map, clock_now());
        else
            set_aside(store->path, why.text);
        store->saved = map->lit;
        free(map);
    } else if (r != -ENOENT) {
        set_aside(store->path, strerror(-r));
    }
    buffer_free(&file);
    give_memory_back();
}

static int write_file(void *context)
{
    const struct wear_store *store = context;

    return replace_private_file(store->path, &store->file);
}

static void on_saved(void *context, int result)
{
    struct wear_store *store = context;

    buffer_free(&store->file);
    if (result < 0) {
        notice_set(TOPIC, "cannot save the wear map to %s: %s", store->path, strerror(-result));
        store->saved = UNSAVED;
    } else {
        notice_clear(TOPIC);
    }
    give_memory_back();
}

static void save(struct wear_store *store)
{
    struct wear_map *map = wear_read(store->wear, clock_now());

    if (map->lit != store->saved && !task_is_running(store->writer)) {
        store->saved = map->lit;
        wear_file_write(map, &store->file);
        task_start(store->writer, NEVER);
    }
    free(map);
    give_memory_back();
}

static void on_hour(UNUSED evutil_socket_t fd, UNUSED short what, void *store)
{
    save(store);
}

struct wear_store *wear_store_new(struct event_base *loop, struct wear *wear)
{
    char *path = state_dir_path("wear");

    if (!path)
        return NULL;

    struct wear_store *store = xcalloc(1, sizeof *store);
    store->wear = wear;
    store->path = path;
    store->writer = task_new_write(loop, write_file, on_saved, store);
    store->hourly = must(event_new(loop, -1, EV_PERSIST, on_hour, store));
    timeout_set(store->hourly, HOUR);
    load(store);
    return store;
}

void wear_store_forget(struct wear_store *store)
{
    if (!store)
        return;
    task_wait(store->writer, NEVER);
    store->saved = 0;
    on_saved(store, unlink(store->path) < 0 && errno != ENOENT ? -errno : 0);
}

void wear_store_free(struct wear_store *store)
{
    if (!store)
        return;
    task_wait(store->writer, NEVER);
    save(store);
    task_free(store->writer);
    event_free(store->hourly);
    free(store->path);
    free(store);
}
