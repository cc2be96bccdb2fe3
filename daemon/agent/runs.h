/* The commands that are under way, each under a name that has at most one. */
#pragma once

#include <sys/queue.h>

#include "daemon/agent/supervisor.h"

struct event_base;

/* Set the first four fields, and zero the rest. */
struct runs {
    struct event_base *loop;
    void (*answered)(void *context, const char *name, const struct outcome *outcome);
    void (*ended)(void *context, const char *name); /* With all its children. May be NULL. */
    void *context;

    LIST_HEAD(, run) list;
};

bool runs_has(const struct runs *runs, const char *name);

/* For a name that has none. */
void runs_start(struct runs *runs, const char *name, const struct command_job *job);

/* Kills it, if there is one. It then gives no answer, but does end. */
void runs_cancel(struct runs *runs, const char *name);

/* Kills them all, and waits for that. */
void runs_clear(struct runs *runs);
