/* Makes a call that may never return on a thread of its own. A worker has at most one thread, and
 * none between calls. */
#pragma once

#include "daemon/status/reader.h"

struct worker;

struct job {
    size_t size;             /* Of the data. */
    void (*run)(void *data); /* On the thread, which may outlive everything but the data. */
    /* On the loop: with the data once `run` has returned, and before that with NULL if it is
     * overdue. */
    void (*done)(void *context, const void *data);
};

struct worker *worker_new(struct reader *reader, const struct job *job, void *context);

/* Does not wait for the thread. Accepts NULL. */
void worker_free(struct worker *worker);

/* Zeroed at first. NULL while a thread has it. */
void *worker_data(struct worker *worker);

/* Runs the job, unless it is running still. False if it is overdue or cannot be started. */
bool worker_start(struct worker *worker);
