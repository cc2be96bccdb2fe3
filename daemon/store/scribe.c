#include "daemon/store/scribe.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/thread.h"
#include "daemon/store/replace.h"
#include "proto/base/alloc.h"

enum { STACK_SIZE = 128 << 10 };

struct scribe {
    struct event_base *loop;
    char *path;
    scribe_fn *done;
    void *context;
    struct buffer waiting;
    bool is_waiting;

    /* While there is a thread, which has `contents` and `result` to itself. */
    struct event *ended;
    int ended_fd;
    pthread_t thread;
    struct buffer contents;
    int result;
};

static void *run(void *context)
{
    struct scribe *scribe = context;

    scribe->result = replace_file(scribe->path, &scribe->contents, NULL);
    eventfd_write(scribe->ended_fd, 1);
    return NULL;
}

static void begin(struct scribe *scribe);

static void on_ended(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct scribe *scribe = context;

    if (scribe->thread)
        pthread_join(scribe->thread, NULL);
    unwatch_own(scribe->ended);
    scribe->ended = NULL;
    buffer_free(&scribe->contents);
    if (scribe->is_waiting)
        begin(scribe);
    else
        scribe->done(scribe->context, scribe->result);
}

static void begin(struct scribe *scribe)
{
    scribe->contents = scribe->waiting;
    scribe->waiting = (struct buffer){0};
    scribe->is_waiting = false;
    scribe->ended_fd = eventfd(0, EFD_CLOEXEC);
    scribe->ended = watch_own(scribe->loop, scribe->ended_fd, on_ended, scribe);
    if (thread_start(&scribe->thread, STACK_SIZE, run, scribe) < 0) {
        scribe->thread = 0;
        run(scribe);
    }
}

void scribe_write(struct scribe *scribe, struct buffer *contents)
{
    buffer_free(&scribe->waiting);
    scribe->waiting = *contents;
    scribe->is_waiting = true;
    *contents = (struct buffer){0};
    if (!scribe->ended)
        begin(scribe);
}

void scribe_finish(struct scribe *scribe)
{
    while (scribe->ended)
        on_ended(scribe->ended_fd, EV_READ, scribe);
}

struct scribe *scribe_new(struct event_base *loop, const char *path, scribe_fn *done, void *context)
{
    struct scribe *scribe = xcalloc(1, sizeof *scribe);

    *scribe = (struct scribe){loop, xstrdup(path), done, context};
    return scribe;
}

void scribe_free(struct scribe *scribe)
{
    if (!scribe)
        return;
    scribe_finish(scribe);
    free(scribe->path);
    free(scribe);
}
