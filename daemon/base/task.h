/* Makes a call that may never return on a thread of its own. A task has at most one thread, and
 * none between calls. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "proto/base/clock.h"

struct event_base;
struct task;

struct job {
    size_t size;             /* Of the data. */
    void (*run)(void *data); /* On the thread, which may outlive everything but the data. */
    /* On the loop: with the data once `run` has returned, and before that with NULL if it is
     * overdue. */
    void (*done)(void *context, const void *data);
};

/* Copies the job. */
struct task *task_new(struct event_base *loop, const struct job *job, void *context);

/* Does not wait for the thread. Accepts NULL. */
void task_free(struct task *task);

/* Zeroed at first. NULL while a thread has it. */
void *task_data(struct task *task);

/* False if it is running still, or cannot be started. */
bool task_start(struct task *task, usec_t patience);

/* Changes how long from now a running task may take before it is overdue. */
void task_allow(struct task *task, usec_t patience);
