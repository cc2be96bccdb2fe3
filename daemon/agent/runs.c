#include "daemon/agent/runs.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "daemon/base/loop.h"
#include "proto/base/alloc.h"

struct run {
    LIST_ENTRY(run) link;
    struct runs *runs;
    char *name;
    pid_t supervisor;
    struct event *report;
    bool owes_answer;
};

static struct run *find(const struct runs *runs, const char *name)
{
    struct run *run = LIST_FIRST(&runs->list);

    while (run && !streq(run->name, name))
        run = LIST_NEXT(run, link);
    return run;
}

/* Returns its name, for the caller to free. */
static char *finish(struct run *run)
{
    char *name = run->name;

    LIST_REMOVE(run, link);
    shutdown(event_get_fd(run->report), SHUT_WR);
    waitpid(run->supervisor, NULL, 0);
    unwatch_own(run->report);
    free(run);
    return name;
}

static void report_end(const struct runs *runs, const char *name)
{
    if (runs->ended)
        runs->ended(runs->context, name);
}

static void on_report(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct run *run = context;
    struct runs *runs = run->runs;
    struct outcome outcome;
    bool is_over = recv(fd, &outcome, sizeof outcome, 0) <= 0;

    if (is_over)
        outcome_fail(&outcome, "the process that watched its command was killed");
    if (run->owes_answer)
        runs->answered(runs->context, run->name, &outcome);
    run->owes_answer = false;
    if (is_over) {
        char *name = finish(run);

        report_end(runs, name);
        free(name);
    }
}

bool runs_has(const struct runs *runs, const char *name)
{
    return find(runs, name);
}

void runs_start(struct runs *runs, const char *name, const struct command_job *job)
{
    struct outcome failure;
    pid_t supervisor;
    int fd = supervisor_start(job, &supervisor);

    if (fd < 0) {
        outcome_fail(&failure, "its command cannot be started: %s", strerror(-fd));
        runs->answered(runs->context, name, &failure);
        report_end(runs, name);
        return;
    }

    struct run *run = xcalloc(1, sizeof *run);
    *run = (struct run){
        .runs = runs, .name = xstrdup(name), .supervisor = supervisor, .owes_answer = true};
    run->report = watch_own(runs->loop, fd, on_report, run);
    LIST_INSERT_HEAD(&runs->list, run, link);
}

void runs_cancel(struct runs *runs, const char *name)
{
    struct run *run = find(runs, name);

    if (run) {
        run->owes_answer = false;
        shutdown(event_get_fd(run->report), SHUT_WR);
    }
}

void runs_clear(struct runs *runs)
{
    for (struct run *run = LIST_FIRST(&runs->list), *next; run; run = next) {
        next = LIST_NEXT(run, link);
        free(finish(run));
    }
}
