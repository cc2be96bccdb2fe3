/* The values that a pipe has given, on their way to the daemon. */
#pragma once

#include "client/session/client.h"

/* Follows standard input, and puts `prefix` before each name. Returns an exit status. */
int ledger_follow(struct client *client, const char *prefix);
