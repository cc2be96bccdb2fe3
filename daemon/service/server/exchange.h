/* One client's side of the protocol: lines in, replies out, and waiting in between. It knows
 * nothing of sockets. */
#pragma once

#include "daemon/service/server/call.h"

struct exchange {
    struct display *display;
    const int *clients;
    unsigned topics; /* What it has subscribed to. */
    cJSON *commands; /* The buttons' commands that it has, if it is an agent; or NULL. */

    /* The request that has no reply yet. */
    enum {
        AWAIT_NOTHING,
        AWAIT_PANEL,
        AWAIT_FRAME,
        AWAIT_METRICS,
        AWAIT_START,
        AWAIT_DISK,
        AWAIT_RESTORING,
        AWAIT_CHOICE,
    } awaiting;
    uint64_t ticket;
    usec_t deadline;
    handler_fn *reply; /* Fills in the reply after a frame or the disk, or NULL. */
    struct question *question;
    struct buffer id;   /* As the client wrote it. */
    struct buffer line; /* The request that waits until the saved state is restored. */
    struct after_disk { /* What follows once the disk has answered. */
        const struct disk_report *report;
        bool keeps, waits, is_covered;
    } after_disk;
};

/* Carries out a request; line[length] must be a NUL. Adds the reply to `out`, unless it is left
 * awaiting something. */
void exchange_serve(struct exchange *exchange, const char *line, size_t length, struct buffer *out);

/* Adds the reply if the wait is over. Call it on the display's news, and at the deadline. */
void exchange_resume(struct exchange *exchange, struct buffer *out);

/* Adds a `limit` error for what could not be read as a request. */
void exchange_refuse(struct exchange *exchange, const char *message, struct buffer *out);

/* For a client that has gone: removes its held screens, and gives up any wait without a reply. */
void exchange_clear(struct exchange *exchange);

/* ask.c, for exchange.c. If ask_is_over() returns true, it has filled in the reply. */
bool ask_is_over(const struct exchange *exchange, struct call *call);
void ask_end(struct exchange *exchange);
