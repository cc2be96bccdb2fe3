/* Sends each line of standard input as a request. If lines come too fast, old ones are dropped. */
#pragma once

#include "client/session/client.h"

struct input_line {
    const char *text;
    bool is_redrawn;  /* A lone CR came before it, as in a progress meter. */
    bool is_finished; /* Otherwise it is offered again, with more text or with its end. */
};

struct line_handler {
    const char *screen; /* Unless --screen gives another. */
    unsigned keep;      /* How many of the last lines matter; at most LOG_LINES. */

    /* NULL accepts every finished line. */
    bool (*accept)(void *context, struct input_line line);
    cJSON *(*request)(const void *context, const char *line);
    /* For --print: one request that shows all the lines kept, each of which ends in a newline. */
    cJSON *(*page)(const void *context, const char *lines);
    void *context;

    uint64_t accepted; /* How many lines were accepted. */
};

/* Runs until the input has ended and its last line is answered. Returns an exit status. */
int line_queue_follow(struct client *client, struct line_handler *handler);
