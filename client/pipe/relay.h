/* Passes on what standard input gives, at a pace that a panel can show, without ever holding up the
 * pipe, and across restarts of the daemon. What waits meanwhile is kept by a backlog. */
#pragma once

#include "client/session/client.h"

struct backlog_ops {
    /* Takes the next piece of the input, in UTF-8. Returns an exit status. */
    int (*take)(void *backlog, const char *text, bool last);

    bool (*has_unsent)(const void *backlog);

    /* Adds requests to an array: no more than a socket's buffer has room for. */
    void (*fill)(void *backlog, cJSON *batch);

    /* The last so many of that batch were not answered. */
    void (*take_back)(void *backlog, int count);

    /* A command whose reply shows what a new daemon has lost, and what takes that reply. */
    const char *survey;
    void (*restore)(void *backlog, const cJSON *reply);

    /* For --print: one request that stands for all the input, or NULL. */
    cJSON *(*sum_up)(void *backlog);
};

/* Runs until the input has ended and all is answered. Returns an exit status. */
int relay(struct client *client, const struct backlog_ops *ops, void *backlog);
