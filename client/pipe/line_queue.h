/* Sends each line of standard input as a request. If lines come too fast, old ones are dropped. */
#pragma once

#include "client/session/client.h"

struct line_handler {
    const char *screen; /* Unless --screen gives another. */
    unsigned keep;      /* How many of the last lines matter; at most LOG_LINES. */

    bool (*accept)(const void *context, const char *line); /* NULL accepts every line. */
    cJSON *(*request)(const void *context, const char *line);
    /* For --print: one request that shows all the lines kept, each of which ends in a newline. */
    cJSON *(*page)(const void *context, const char *lines);
    const void *context;

    uint64_t accepted; /* How many lines were accepted. */
};

/* Runs until the input has ended and its last line is answered. Returns an exit status. */
int line_queue_follow(struct client *client, struct line_handler *handler);
