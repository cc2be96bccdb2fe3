/* The clients' sockets. Each client gets a short turn and a bounded share of memory, so that one
 * which floods, stalls or vanishes hurts only itself. */
#pragma once

#include <sys/queue.h>

#include "daemon/state/codec/request.h"

struct display;
struct event_base;

/* All connections. Set the first four fields, and zero the rest. */
struct crowd {
    struct event_base *loop;
    struct display *display;
    void (*before_replies)(void *context);
    void *context;

    LIST_HEAD(, connection) connections;
    int count;
    size_t unserved, unsent; /* Bytes, over all of them. */
    unsigned topics;         /* That anyone has subscribed to. */
    struct buffer frame;     /* The latest frame event. */
    struct event *usher;     /* Calls the next in the queue for a long turn. */
    int queued;
};

/* Takes the descriptor. */
void crowd_admit(struct crowd *crowd, int fd);

/* These two only queue work for the loop, so a request in progress may cause them. */
void crowd_tell(struct crowd *crowd, enum topic topic, const struct buffer *line);
void crowd_resume(struct crowd *crowd);

/* Sends a button's event whose action is "run". An agent whose command of that name has the same
 * description gets `confirmed` in place of `line`. Returns whether one did. */
bool crowd_tell_command(struct crowd *crowd, const char *name, const char *description,
                        const struct buffer *line, const struct buffer *confirmed);

/* Deals now with the clients that have hung up, to make room. */
void crowd_sweep(struct crowd *crowd);

/* Whether somebody has just come, or has a request that is not answered yet. */
bool crowd_is_busy(const struct crowd *crowd);

void crowd_clear(struct crowd *crowd);
