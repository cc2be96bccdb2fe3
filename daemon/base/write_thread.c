#include "daemon/base/write_thread.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>

#include "daemon/base/loop.h"
#include "daemon/base/thread.h"
#include "proto/base/alloc.h"

enum { STACK_SIZE = 128 << 10 };

struct scribe {
    int (*write)(void *context);
    void (*done)(void *context, int result);
    void *context;

    int ended_fd;
    struct event *ended; /* Watched only while it is busy. */
    bool has_thread;
    pthread_t thread;
    int result;
};

static void *run(void *context)
{
    struct scribe *scribe = context;

    scribe->result = scribe->write(scribe->context);
    eventfd_write(scribe->ended_fd, 1);
    return NULL;
}

static void on_ended(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct scribe *scribe = context;
    eventfd_t count;

    if (eventfd_read(fd, &count) < 0)
        return;
    if (scribe->has_thread)
        pthread_join(scribe->thread, NULL);
    event_del(scribe->ended);
    scribe->done(scribe->context, scribe->result);
}

bool scribe_is_busy(const struct scribe *scribe)
{
    return event_pending(scribe->ended, EV_READ, NULL);
}

void scribe_start(struct scribe *scribe)
{
    event_add(scribe->ended, NULL);
    scribe->has_thread = thread_start(&scribe->thread, STACK_SIZE, run, scribe) == 0;
    if (!scribe->has_thread)
        run(scribe);
}

void scribe_wait(struct scribe *scribe, usec_t deadline)
{
    struct pollfd ended = {scribe->ended_fd, POLLIN};

    for (usec_t now; scribe_is_busy(scribe) && (now = clock_now()) < deadline;) {
        struct timespec left = clock_timespec(MIN(deadline - now, HOUR));

        if (ppoll(&ended, 1, &left, NULL) > 0)
            on_ended(ended.fd, EV_READ, scribe);
    }
}

struct scribe *scribe_new(struct event_base *loop, int (*write)(void *context),
                          void (*done)(void *context, int result), void *context)
{
    struct scribe *scribe = xcalloc(1, sizeof *scribe);

    *scribe = (struct scribe){write, done, context, eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
    scribe->ended = watch_own(loop, scribe->ended_fd, on_ended, scribe);
    event_del(scribe->ended);
    return scribe;
}

void scribe_free(struct scribe *scribe)
{
    if (!scribe)
        return;
    scribe_wait(scribe, NEVER);
    unwatch_own(scribe->ended);
    free(scribe);
}
