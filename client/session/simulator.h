/* A private oledd that shows one page, joined to us by a socket pair. It ends when that is closed,
 * so nothing is left however we end. A function that returns false has printed why. */
#pragma once

#include <sys/types.h>

#include "client/session/client.h"

struct simulator {
    pid_t pid; /* 0 while none runs. */
    struct connection connection;
    usec_t timeout;
};

/* Takes --config, --panel and --timeout from the client. A mistake in the page is reported by the
 * daemon, and fails the first request. */
bool simulator_start(struct simulator *simulator, const struct client *client, struct size size,
                     const char *page);

/* Deletes the request. A failure is reported, and stops the daemon. `reply`, which may be NULL,
 * gets what the caller is to delete. */
bool simulator_ask(struct simulator *simulator, cJSON *request, cJSON **reply);

/* Does nothing if none runs. */
bool simulator_stop(struct simulator *simulator);
