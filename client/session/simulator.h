/* A private oledd that shows one page, connected by a socket pair. It exits when that is closed, so
 * it never stays behind. A function that returns false has printed why. */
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

/* Deletes the request. A failure stops the daemon. The caller deletes the reply, or passes NULL
 * if it wants none. */
bool simulator_ask(struct simulator *simulator, cJSON *request, cJSON **reply);

/* Does nothing if none runs. */
bool simulator_stop(struct simulator *simulator);
