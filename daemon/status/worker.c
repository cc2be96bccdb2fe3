#include "daemon/status/worker.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/thread.h"
#include "proto/base/alloc.h"

#define PATIENCE (2 * SECOND)

enum { STACK_SIZE = 128 * 1024 }; /* The least that arm64 allows. */

struct worker {
    struct reader *reader;
    const struct job *job;
    void *context;
    enum { IDLE, AWAITED, OVERDUE } state;
    int fd;              /* The thread writes to it when it has finished. */
    struct event *event; /* For that, and for the end of patience. */
    atomic_bool finished;
    atomic_int owners; /* The reader and the thread: the last one frees. */
    alignas(max_align_t) char data[];
};

static void disown(struct worker *worker)
{
    if (atomic_fetch_sub(&worker->owners, 1) > 1)
        return;
    if (worker->fd >= 0)
        close(worker->fd);
    free(worker);
}

static void *run(void *context)
{
    struct worker *worker = context;

    worker->job->run(worker->data);
    atomic_store(&worker->finished, true);
    eventfd_write(worker->fd, 1);
    disown(worker);
    return NULL;
}

static void on_event(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct worker *worker = context;
    eventfd_t count;
    bool finished = eventfd_read(fd, &count) == 0 && atomic_exchange(&worker->finished, false);

    worker->reader->awaited -= worker->state == AWAITED;
    worker->state = finished ? IDLE : OVERDUE;
    if (!finished)
        event_add(worker->event, NULL);
    worker->job->done(worker->context, worker_data(worker));
    reader_announce(worker->reader);
}

static bool open_event(struct worker *worker)
{
    struct event_base *loop = worker->reader->commons->loop;

    worker->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (worker->fd < 0)
        return false;
    worker->event = must(event_new(loop, worker->fd, EV_READ, on_event, worker));
    return true;
}

static bool spawn(struct worker *worker)
{
    atomic_fetch_add(&worker->owners, 1);
    if (thread_start(NULL, STACK_SIZE, run, worker) == 0)
        return true;
    atomic_fetch_sub(&worker->owners, 1);
    return false;
}

bool worker_start(struct worker *worker)
{
    if (worker->state == IDLE && (worker->event || open_event(worker)) && spawn(worker)) {
        worker->state = AWAITED;
        worker->reader->awaited++;
        timeout_set(worker->event, PATIENCE);
    }
    if (worker->state == AWAITED && worker->reader->occasion == ON_REQUEST)
        timeout_set(worker->event, REQUEST_PATIENCE);
    return worker->state == AWAITED;
}

void *worker_data(struct worker *worker)
{
    return worker->state == IDLE ? worker->data : NULL;
}

struct worker *worker_new(struct reader *reader, const struct job *job, void *context)
{
    struct worker *worker = xcalloc(1, sizeof *worker + job->size);

    worker->reader = reader;
    worker->job = job;
    worker->context = context;
    worker->fd = -1;
    atomic_init(&worker->finished, false);
    atomic_init(&worker->owners, 1);
    return worker;
}

void worker_free(struct worker *worker)
{
    if (!worker)
        return;
    worker->reader->awaited -= worker->state == AWAITED;
    if (worker->event)
        event_free(worker->event);
    disown(worker);
}
