/* The agent's connection to the daemon. It reconnects when the daemon restarts. */
#pragma once

#include "daemon/base/why.h"
#include "proto/json.h"

struct event_base;
struct daemon_link;

struct daemon_link_handlers {
    void (*connected)(void *context);
    void (*received)(void *context, const cJSON *message); /* Anything but a refusal. */
    void *context;
};

/* Connects once. Returns a socket that does not block, or a negative errno. */
int daemon_connect(const char *path, struct why *why);

/* Borrows the path, and connects from the event loop. */
struct daemon_link *daemon_link_new(struct event_base *loop, const char *path,
                                    struct daemon_link_handlers handlers);
void daemon_link_free(struct daemon_link *link);

/* Deletes the request. It is lost if there is no daemon. */
void daemon_link_send(struct daemon_link *link, cJSON *request);
