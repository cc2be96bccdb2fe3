#include "daemon/state/trend_store.h"

#include <errno.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/base/replace.h"
#include "daemon/base/task.h"
#include "daemon/state/state_dir.h"
#include "daemon/state/trend_file.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

#define TOPIC "saving graphs"

struct trend_store {
    struct trends *trends;
    char *path;
    struct task *writer;
    struct buffer file; /* While the thread writes it. */
    struct event *timer;
};

static void load(struct trend_store *store)
{
    struct buffer file = {0};
    struct why why;
    int r = file_read(store->path, TREND_FILE_MOST, &file);

    if (r != -ENOENT && (r < 0 || trend_file_read(store->trends, buffer_text(&file), &why) < 0)) {
        char *aside = move_aside(store->path);

        log_warning("%s cannot be used, so graphs start empty: %s%s%s", store->path,
                    r < 0 ? strerror(-r) : why.text, aside ? "; it was renamed to " : "",
                    aside ? aside : "");
        free(aside);
    }
    buffer_free(&file);
    give_memory_back();
}

static int write_file(void *context)
{
    const struct trend_store *store = context;

    return replace_private_file(store->path, &store->file);
}

static void on_saved(void *context, int result)
{
    struct trend_store *store = context;

    buffer_free(&store->file);
    store->trends->has_news |= result < 0;
    if (result < 0)
        notice_set(TOPIC, "cannot save the graphs to %s: %s", store->path, strerror(-result));
    else
        notice_clear(TOPIC);
}

static void save(struct trend_store *store)
{
    trends_advance(store->trends, clock_read(CLOCK_BOOTTIME), clock_read(CLOCK_REALTIME));
    if (!store->trends->has_news || task_is_running(store->writer))
        return;
    store->trends->has_news = false;
    trend_file_write(store->trends, &store->file);
    task_start(store->writer, NEVER);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *store)
{
    save(store);
}

struct trend_store *trend_store_new(struct event_base *loop, struct trends *trends)
{
    char *path = state_dir_path("graphs");

    if (!path)
        return NULL;

    struct trend_store *store = xcalloc(1, sizeof *store);
    *store = (struct trend_store){trends, path, task_new_write(loop, write_file, on_saved, store)};
    store->timer = must(event_new(loop, -1, EV_PERSIST, on_timer, store));
    timeout_set(store->timer, HOUR / 2);
    load(store);
    return store;
}

void trend_store_free(struct trend_store *store)
{
    if (!store)
        return;
    task_wait(store->writer, NEVER);
    save(store);
    task_free(store->writer);
    event_free(store->timer);
    free(store->path);
    free(store);
}
