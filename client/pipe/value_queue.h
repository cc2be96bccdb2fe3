/* Holds the values from a pipe until they are sent to the daemon. */
#pragma once

#include "client/session/client.h"

/* Follows standard input. `prefix` and `whole_line` are as in pairs.h. `only` is a pattern for the
 * names that may change, or NULL. Returns an exit status. */
int value_queue_follow(struct client *client, const char *prefix, const char *whole_line,
                       const char *only);
