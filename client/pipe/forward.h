/* Forwards standard input to the daemon, no faster than a panel can show it. It never blocks the
 * program that writes to the pipe, and reconnects when the daemon restarts. A queue holds what is
 * not sent yet: see line_queue.c and value_queue.c. */
#pragma once

#include "client/session/client.h"

struct queue_ops {
    /* Takes the next piece of the input, in UTF-8. Returns an exit status. */
    int (*add_input)(void *queue, const char *text, bool last);

    bool (*has_unsent)(const void *queue);

    /* Adds requests to an array. They must fit in a socket's buffer. */
    void (*fill_batch)(void *queue, cJSON *batch);

    /* The last `count` requests of that batch got no reply. */
    void (*requeue_unanswered)(void *queue, int count);

    /* Gets the reply to `state_command` after a reconnection, and queues what the daemon lost. */
    void (*requeue_lost)(void *queue, const cJSON *reply);

    /* For --print: one request with the same result as all the input, or NULL. */
    cJSON *(*summarize)(void *queue);

    const char *state_command;
};

/* Runs until the input has ended and all is answered. Returns an exit status. */
int forward_input(struct client *client, const struct queue_ops *ops, void *queue);
