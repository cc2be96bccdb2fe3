/* Forwards standard input to the daemon, no faster than a panel can show it. It reads to the end
 * whatever happens, as a closed pipe would kill the program that writes to it. A queue holds what
 * is not sent yet: see line_queue.c and value_queue.c. */
#pragma once

#include "client/session/client.h"

struct queue_ops {
    /* Takes the next piece of the input, in UTF-8. */
    void (*add_input)(void *queue, const char *text, bool last);

    size_t (*count_unsent)(const void *queue);

    /* Adds requests to an array. */
    void (*fill_batch)(void *queue, cJSON *batch);

    /* The last `count` requests of that batch got no reply. */
    void (*requeue_unanswered)(void *queue, int count);

    /* Gets the reply to `state_command` after a reconnection, and queues what the daemon lost. */
    void (*requeue_lost)(void *queue, const cJSON *reply);

    /* For --print: one request with the same result as all the input, or NULL. */
    cJSON *(*summarize)(void *queue);

    const char *state_command;

    /* True if the queue has dealt with this refusal. May be NULL. */
    bool (*handle_refusal)(void *queue, const cJSON *reply);
};

/* Runs until the input has ended and all is answered. Returns an exit status. */
int forward_input(struct client *client, const struct queue_ops *ops, void *queue);
