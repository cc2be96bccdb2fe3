#include "daemon/base/write_thread.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>

#include "daemon/base/loop.h"
#include "daemon/base/thread.h"
#include "proto/base/alloc.h"

enum { STACK_SIZE = 128 << 10 };

struct write_thread {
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
    struct write_thread *writer = context;

    writer->result = writer->write(writer->context);
    eventfd_write(writer->ended_fd, 1);
    return NULL;
}

static void on_ended(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct write_thread *writer = context;
    eventfd_t count;

    if (eventfd_read(fd, &count) < 0)
        return;
    if (writer->has_thread)
        pthread_join(writer->thread, NULL);
    event_del(writer->ended);
    writer->done(writer->context, writer->result);
}

bool write_thread_is_busy(const struct write_thread *writer)
{
    return event_pending(writer->ended, EV_READ, NULL);
}

void write_thread_start(struct write_thread *writer)
{
    event_add(writer->ended, NULL);
    writer->has_thread = thread_start(&writer->thread, STACK_SIZE, run, writer) == 0;
    if (!writer->has_thread)
        run(writer);
}

void write_thread_wait(struct write_thread *writer, usec_t deadline)
{
    struct pollfd ended = {writer->ended_fd, POLLIN};

    for (usec_t now; write_thread_is_busy(writer) && (now = clock_now()) < deadline;) {
        struct timespec left = clock_timespec(MIN(deadline - now, HOUR));

        if (ppoll(&ended, 1, &left, NULL) > 0)
            on_ended(ended.fd, EV_READ, writer);
    }
}

struct write_thread *write_thread_new(struct event_base *loop, int (*write)(void *context),
                                      void (*done)(void *context, int result), void *context)
{
    struct write_thread *writer = xcalloc(1, sizeof *writer);

    *writer = (struct write_thread){write, done, context, eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
    writer->ended = watch_own(loop, writer->ended_fd, on_ended, writer);
    event_del(writer->ended);
    return writer;
}

void write_thread_free(struct write_thread *writer)
{
    if (!writer)
        return;
    write_thread_wait(writer, NEVER);
    unwatch_own(writer->ended);
    free(writer);
}
