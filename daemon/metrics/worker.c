#include "daemon/metrics/worker.h"

#include <stdlib.h>

#include "proto/base/alloc.h"

#define PATIENCE (2 * SECOND)

struct worker {
    struct reader *reader;
    const struct job *job;
    void *context;
    struct task *task;
    bool awaited;
};

static void on_done(void *context, const void *data)
{
    struct worker *worker = context;

    worker->reader->awaited -= worker->awaited;
    worker->awaited = false;
    worker->job->done(worker->context, data);
    reader_announce(worker->reader);
}

bool worker_start(struct worker *worker)
{
    if (task_start(worker->task, PATIENCE)) {
        worker->awaited = true;
        worker->reader->awaited++;
    }
    if (worker->awaited && worker->reader->occasion == ON_REQUEST)
        task_set_timeout(worker->task, REQUEST_PATIENCE);
    return worker->awaited;
}

void *worker_data(struct worker *worker)
{
    return task_data(worker->task);
}

struct worker *worker_new(struct reader *reader, const struct job *job, void *context)
{
    struct worker *worker = xcalloc(1, sizeof *worker);
    struct job own = {job->size, job->run, on_done};

    *worker = (struct worker){reader, job, context, task_new(reader->commons->loop, &own, worker)};
    return worker;
}

void worker_free(struct worker *worker)
{
    if (!worker)
        return;
    worker->reader->awaited -= worker->awaited;
    task_free(worker->task);
    free(worker);
}
