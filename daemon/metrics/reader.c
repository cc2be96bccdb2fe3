#include "daemon/metrics/reader.h"

#include <event2/event.h>
#include <math.h>
#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"

#define WORKER_TIMEOUT (2 * SECOND)

enum { TICKS_BETWEEN_SEARCHES = 15 };

static void publish(struct reader *reader, const char *name, struct reading reading)
{
    const struct metrics_sink *sink = &reader->env->sink;

    reading.is_periodic = reader->trigger == ON_TICK;
    sink->publish(sink->context, name, &reading);
}

void publish_number(struct reader *reader, const char *name, double number)
{
    if (isfinite(number))
        publish(reader, name, (struct reading){.kind = READING_NUMBER, .number = number});
    else
        publish(reader, name, (struct reading){.kind = READING_NONE});
}

/* Not round(), because loading libm would cost the daemon memory. */
static double round_to_whole(double number)
{
    return fabs(number) < 1e16 ? (double)(int64_t)(number + (number < 0 ? -0.5 : 0.5)) : number;
}

void publish_whole(struct reader *reader, const char *name, double number)
{
    publish_number(reader, name, round_to_whole(number));
}

void publish_tenths(struct reader *reader, const char *name, double number)
{
    publish_number(reader, name, round_to_whole(number * 10) / 10);
}

static bool is_plain_ascii(const char *text)
{
    while (*text >= ' ' && *text <= '~')
        text++;
    return !*text;
}

void publish_text(struct reader *reader, const char *name, const char *text)
{
    struct buffer valid = {0};

    if (text && !is_plain_ascii(text)) {
        while (*text) {
            uint32_t code = utf8_next(&text);

            utf8_add(&valid, plain_is_control(code) ? UTF8_REPLACEMENT : code);
        }
        text = valid.data;
    }
    publish(reader, name,
            (struct reading){.kind = text ? READING_TEXT : READING_NONE, .text = text});
    buffer_free(&valid);
}

void publish_gone(struct reader *reader, const char *name)
{
    publish(reader, name, (struct reading){.kind = READING_GONE});
}

void list_add(struct buffer *list, const char *name)
{
    buffer_add_text(list, list->length ? " " : "");
    buffer_add_text(list, name);
}

void publish_list(struct reader *reader, const char *name, struct buffer *list)
{
    publish_text(reader, name, list->data);
    buffer_free(list);
}

/* Deferred, because the sink may answer by stopping the very reader that calls. */
void reader_report_change(struct reader *reader)
{
    event_active(reader->env->changed, 0, 0);
}

bool reader_may_search(struct reader *reader)
{
    usec_t pause = MIN(TICKS_BETWEEN_SEARCHES * reader->env->config.interval, MINUTE);

    if (reader->trigger != ON_REQUEST && reader->now < reader->next_search)
        return false;
    reader->next_search = reader->now + pause;
    return true;
}

double percent(double part, double whole)
{
    return whole > 0 ? 100 * part / whole : NAN;
}

double greater(double a, double b)
{
    return isnan(a) || b > a ? b : a;
}

struct worker {
    struct reader *reader;
    const struct job *job;
    void *context;
    struct task *task;
    bool pending;
};

static void on_done(void *context, const void *data)
{
    struct worker *worker = context;

    worker->reader->pending -= worker->pending;
    worker->pending = false;
    worker->job->done(worker->context, data);
    reader_report_change(worker->reader);
}

bool worker_start(struct worker *worker)
{
    if (task_start(worker->task, WORKER_TIMEOUT)) {
        worker->pending = true;
        worker->reader->pending++;
    }
    if (worker->pending && worker->reader->trigger == ON_REQUEST)
        task_set_timeout(worker->task, REQUEST_TIMEOUT);
    return worker->pending;
}

void *worker_data(struct worker *worker)
{
    return task_data(worker->task);
}

struct worker *worker_new(struct reader *reader, const struct job *job, void *context)
{
    struct worker *worker = xcalloc(1, sizeof *worker);
    struct job own = {job->size, job->run, on_done};

    *worker = (struct worker){reader, job, context, task_new(reader->env->loop, &own, worker)};
    return worker;
}

void worker_free(struct worker *worker)
{
    if (!worker)
        return;
    worker->reader->pending -= worker->pending;
    task_free(worker->task);
    free(worker);
}
