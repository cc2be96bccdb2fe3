/* The values that a pipe has given, on their way to the daemon. */
#pragma once

#include "client/session/client.h"

/* Follows standard input, and puts `prefix` before each name. Returns an exit status. */
int value_queue_follow(struct client *client, const char *prefix);
