/* The clients' sockets. Each client gets a short turn and a limited share of memory. So a client
 * that floods, stalls or vanishes hurts only itself. */
#pragma once

#include <sys/queue.h>

#include "daemon/state/codec/request.h"

struct display;
struct event_base;

/* All connections. Set the first four fields, and zero the rest. */
struct clients {
    struct event_base *loop;
    struct display *display;
    void (*before_replies)(void *context);
    void *context;

    LIST_HEAD(, connection) connections;
    int count;
    size_t unserved, unsent;   /* Bytes, over all of them. */
    unsigned topics;           /* That anyone has subscribed to. */
    struct buffer frame;       /* The latest frame event. */
    struct event *queue_timer; /* Serves the next client in the queue of slow ones. */
    int queued;
};

/* Takes the descriptor. */
void clients_add(struct clients *clients, int fd);

/* These three only queue work for the loop, so a request in progress may cause them. */
void clients_send_event(struct clients *clients, enum topic topic, const struct buffer *line);
void clients_send_to_holder(struct clients *clients, const void *holder, const struct buffer *line);
void clients_resume(struct clients *clients);

/* Sends a button's event whose action is "run". An agent whose command of that name has the same
 * description gets `confirmed` in place of `line`. Returns whether one did. */
bool clients_send_command_event(struct clients *clients, const char *name, const char *description,
                                const struct buffer *line, const struct buffer *confirmed);

/* Serves and drops the clients that have hung up, to make room. */
void clients_drop_closed(struct clients *clients);

/* Whether a client has just connected, or has a request that is not answered yet. */
bool clients_are_busy(const struct clients *clients);

void clients_clear(struct clients *clients);
