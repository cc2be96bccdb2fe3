/* Runs a slow call on a thread, so that the event loop does not wait. A task has at most one
 * thread, and none between calls. Use these functions only from the event loop.
 *
 * There are two kinds of task. A call that may hang, such as statvfs, can be abandoned. A write to
 * a file is never abandoned. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "proto/base/clock.h"

struct event_base;
struct task;

struct job {
    size_t size;             /* Of the data, which the task owns. */
    void (*run)(void *data); /* On the thread. It may use only the data: all else may be freed. */
    /* On the loop, when `run` has returned. If the timeout comes first, this is also called then,
     * with NULL for the data. */
    void (*done)(void *context, const void *data);
};

/* A call that can be abandoned. Copies the job. */
struct task *task_new(struct event_base *loop, const struct job *job, void *context);

/* A write. `write` runs on the thread and returns 0 or a negative errno, which `done` gets. */
struct task *task_new_write(struct event_base *loop, int (*write)(void *context),
                            void (*done)(void *context, int result), void *context);

/* Abandons a running call, but waits for a running write. Accepts NULL. */
void task_free(struct task *task);

/* The job's data, zeroed at first. NULL while the task is running. */
void *task_data(struct task *task);

/* True from task_start until `done` gets the result. */
bool task_is_running(const struct task *task);

/* `timeout` may be NEVER. False if the task is still running or no thread can be started. A write
 * that gets no thread is done at once, without one. */
bool task_start(struct task *task, usec_t timeout);

/* Gives a running task a new timeout, counted from now. */
void task_set_timeout(struct task *task, usec_t timeout);

/* Blocks until the task ends or `deadline` comes, which may be NEVER. If it ends, calls `done`. */
void task_wait(struct task *task, usec_t deadline);
