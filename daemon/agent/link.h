/* The agent's connection to the daemon, which it keeps up through restarts. */
#pragma once

#include "proto/json.h"

struct event_base;
struct link;

struct link_ears {
    void (*connected)(void *context);
    void (*heard)(void *context, const cJSON *event);
    void *context;
};

/* Borrows the path, and connects from the event loop. */
struct link *link_new(struct event_base *loop, const char *path, struct link_ears ears);
void link_free(struct link *link);

/* Deletes the request. It is lost if there is no daemon. */
void link_send(struct link *link, cJSON *request);
