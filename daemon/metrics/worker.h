/* A reader's task, which counts among the answers that it awaits until it is overdue. */
#pragma once

#include "daemon/base/task.h"
#include "daemon/metrics/reader.h"

struct worker;

struct worker *worker_new(struct reader *reader, const struct job *job, void *context);

/* Does not wait for the thread. Accepts NULL. */
void worker_free(struct worker *worker);

/* Zeroed at first. NULL while a thread has it. */
void *worker_data(struct worker *worker);

/* Runs the job, unless it is running still. False if it is overdue or cannot be started. */
bool worker_start(struct worker *worker);
