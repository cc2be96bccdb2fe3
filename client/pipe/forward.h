/* Passes on what standard input gives, at a pace that a panel can show, without ever holding up the
 * pipe, and across restarts of the daemon. What waits meanwhile is kept by a backlog. */
#pragma once

#include "client/session/client.h"

struct queue_ops {
    /* Takes the next piece of the input, in UTF-8. Returns an exit status. */
    int (*add_input)(void *queue, const char *text, bool last);

    bool (*has_unsent)(const void *queue);

    /* Adds requests to an array: no more than a socket's buffer has room for. */
    void (*fill_batch)(void *queue, cJSON *batch);

    /* The last so many of that batch were not answered. */
    void (*requeue_unanswered)(void *queue, int count);

    /* Gets the reply to `state_command` after a reconnection, and queues what the daemon lost. */
    void (*requeue_lost)(void *queue, const cJSON *reply);

    /* For --print: one request that stands for all the input, or NULL. */
    cJSON *(*summarize)(void *queue);

    const char *state_command;
};

/* Runs until the input has ended and all is answered. Returns an exit status. */
int forward_input(struct client *client, const struct queue_ops *ops, void *queue);
