/* The commands that are running. Each has a name, and no name runs twice at once. */
#pragma once

#include <sys/queue.h>

#include "daemon/agent/supervisor.h"

struct event_base;

/* Set the first four fields, and zero the rest. */
struct runs {
    struct event_base *loop;
    void (*answered)(void *context, const char *name, const struct outcome *outcome);
    void (*ended)(void *context,
                  const char *name); /* Called when its children have ended too. May be NULL. */
    void *context;

    LIST_HEAD(, run) list;
};

bool runs_has(const struct runs *runs, const char *name);

/* The name must not be running. */
void runs_start(struct runs *runs, const char *name, const struct command_job *job);

/* Kills the command if it runs. `ended` is still called, but `answered` is not. */
void runs_cancel(struct runs *runs, const char *name);

/* Kills them all, and waits for that. */
void runs_clear(struct runs *runs);
