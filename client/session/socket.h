/* Lines of JSON over the daemon's socket. Nothing here prints: failures are negative errnos. */
#pragma once

#include "proto/base/clock.h"
#include "proto/json.h"

struct connection {
    int fd;             /* -1 while closed. */
    struct buffer in;   /* Received, and not yet taken. */
    size_t searched;    /* How much of that is known to hold no newline. */
    struct buffer line; /* The source of the last message taken. */
};

/* `patience` bounds connecting, and each later send. */
int connection_open(struct connection *connection, const char *path, usec_t patience);
void connection_close(struct connection *connection);

int connection_send(struct connection *connection, const struct buffer *lines);

/* Takes the next reply or event, for the caller to cJSON_Delete. Gives -ETIMEDOUT if there is none
 * by the deadline, -ECONNRESET if the daemon has gone, and -EPROTO if it is not a daemon. */
int connection_receive(struct connection *connection, usec_t deadline, cJSON **message);

/* Sends one request, and takes its reply. Events that come before that are passed over. */
int connection_ask(struct connection *connection, const char *request, usec_t deadline,
                   cJSON **reply);

/* The timeout that makes poll() return at a deadline, which may be NEVER. */
int poll_timeout(usec_t deadline);
