/* Holds the values from a pipe until they are sent to the daemon. */
#pragma once

#include "client/session/client.h"

/* Follows standard input, and puts `prefix` before each name. Returns an exit status. */
int value_queue_follow(struct client *client, const char *prefix);
