#include "daemon/base/task.h"

#include <errno.h>
#include <poll.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/base/thread.h"
#include "proto/base/alloc.h"

enum { STACK_SIZE = 128 * 1024 }; /* The least that arm64 allows. */

struct task {
    struct event_base *loop;
    struct job job;
    void *context;
    bool is_write, running, must_join;
    pthread_t thread;    /* Only for a write: other threads are detached. */
    int fd;              /* An eventfd, which the thread writes to when it has finished. */
    struct event *event; /* Waits for `fd` or for the timeout. */
    atomic_bool finished;
    atomic_int owners; /* The caller and the thread. The last one frees the task. */
    alignas(max_align_t) char data[];
};

static void release(struct task *task)
{
    if (atomic_fetch_sub(&task->owners, 1) > 1)
        return;
    if (task->fd >= 0)
        close(task->fd);
    free(task);
}

static void run_job(struct task *task)
{
    task->job.run(task->data);
    atomic_store(&task->finished, true);
    eventfd_write(task->fd, 1);
}

static void *run_thread(void *task)
{
    run_job(task);
    release(task);
    return NULL;
}

static void on_event(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct task *task = context;
    eventfd_t count;

    task->running = eventfd_read(fd, &count) < 0 || !atomic_exchange(&task->finished, false);
    if (task->running)
        event_add(task->event, NULL);
    else if (task->must_join)
        pthread_join(task->thread, NULL);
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

static bool start_job(struct task *task)
{
    atomic_fetch_add(&task->owners, 1);

    int r = thread_start(task->is_write ? &task->thread : NULL, STACK_SIZE, run_thread, task);
    task->must_join = r == 0 && task->is_write;
    if (r == 0)
        return true;
    atomic_fetch_sub(&task->owners, 1);
    if (task->is_write)
        run_job(task);
    return task->is_write;
}

bool task_start(struct task *task, usec_t timeout)
{
    if (task->running || !(task->event || open_event(task)) || !start_job(task))
        return false;
    task->running = true;
    task_set_timeout(task, timeout);
    return true;
}

void task_set_timeout(struct task *task, usec_t timeout)
{
    struct timeval time = clock_timeval(timeout);

    event_add(task->event, timeout == NEVER ? NULL : &time);
}

void task_wait(struct task *task, usec_t deadline)
{
    for (usec_t now; task->running && (now = clock_now()) < deadline;) {
        struct timespec left = clock_timespec(MIN(deadline - now, HOUR));

        if (ppoll(&(struct pollfd){task->fd, POLLIN}, 1, &left, NULL) > 0) {
            event_del(task->event);
            on_event(task->fd, EV_READ, task);
        }
    }
}

bool task_is_running(const struct task *task)
{
    return task->running;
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

/* The data of a write's job. */
struct write_call {
    int (*write)(void *context);
    void (*done)(void *context, int result);
    void *context;
    int result;
};

static void run_write(void *data)
{
    struct write_call *call = data;

    call->result = call->write(call->context);
}

static void on_write_done(void *context, const void *data)
{
    const struct write_call *call = data;

    if (call)
        call->done(context, call->result);
}

struct task *task_new_write(struct event_base *loop, int (*write)(void *context),
                            void (*done)(void *context, int result), void *context)
{
    static const struct job job = {sizeof(struct write_call), run_write, on_write_done};
    struct task *task = task_new(loop, &job, context);

    task->is_write = true;
    *(struct write_call *)task_data(task) = (struct write_call){write, done, context};
    /* Now, because clients may have used up all descriptors by the time of the write. */
    if (!open_event(task))
        fatal("cannot create a file descriptor: %s", strerror(errno));
    return task;
}

void task_free(struct task *task)
{
    if (!task)
        return;
    if (task->is_write)
        task_wait(task, NEVER);
    if (task->event)
        event_free(task->event);
    release(task);
}
