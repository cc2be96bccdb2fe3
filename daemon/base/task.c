#include "daemon/base/task.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/thread.h"
#include "proto/base/alloc.h"

enum { STACK_SIZE = 128 * 1024 }; /* The least that arm64 allows. */

struct task {
    struct event_base *loop;
    struct job job;
    void *context;
    bool running;
    int fd;              /* The thread writes to it when it has finished. */
    struct event *event; /* For that, and for the end of patience. */
    atomic_bool finished;
    atomic_int owners; /* The caller and the thread: the last one frees. */
    alignas(max_align_t) char data[];
};

static void disown(struct task *task)
{
    if (atomic_fetch_sub(&task->owners, 1) > 1)
        return;
    if (task->fd >= 0)
        close(task->fd);
    free(task);
}

static void *run(void *context)
{
    struct task *task = context;

    task->job.run(task->data);
    atomic_store(&task->finished, true);
    eventfd_write(task->fd, 1);
    disown(task);
    return NULL;
}

static void on_event(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct task *task = context;
    eventfd_t count;

    task->running = eventfd_read(fd, &count) < 0 || !atomic_exchange(&task->finished, false);
    if (task->running)
        event_add(task->event, NULL);
    task->job.done(task->context, task_data(task));
}

static bool open_event(struct task *task)
{
    task->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (task->fd < 0)
        return false;
    task->event = must(event_new(task->loop, task->fd, EV_READ, on_event, task));
    return true;
}

static bool spawn(struct task *task)
{
    atomic_fetch_add(&task->owners, 1);
    if (thread_start(NULL, STACK_SIZE, run, task) == 0)
        return true;
    atomic_fetch_sub(&task->owners, 1);
    return false;
}

bool task_start(struct task *task, usec_t patience)
{
    if (task->running || !(task->event || open_event(task)) || !spawn(task))
        return false;
    task->running = true;
    task_allow(task, patience);
    return true;
}

void task_allow(struct task *task, usec_t patience)
{
    timeout_set(task->event, patience);
}

void *task_data(struct task *task)
{
    return task->running ? NULL : task->data;
}

struct task *task_new(struct event_base *loop, const struct job *job, void *context)
{
    struct task *task = xcalloc(1, sizeof *task + job->size);

    task->loop = loop;
    task->job = *job;
    task->context = context;
    task->fd = -1;
    atomic_init(&task->finished, false);
    atomic_init(&task->owners, 1);
    return task;
}

void task_free(struct task *task)
{
    if (!task)
        return;
    if (task->event)
        event_free(task->event);
    disown(task);
}
