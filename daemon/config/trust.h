/* Whom the agent trusts. Anyone who can write its configuration, or pretend to be the daemon, could
 * run commands with its rights. */
#pragma once

#include "daemon/base/why.h"

/* Returns 0 if only root and this user can change what the path leads to, and otherwise -1. The
 * path need not exist. The user oledd gets the same answer as root. */
int trust_path(const char *path, struct why *why);

/* The same for the far end of a socket, which must be root, this user or the daemon's. */
int trust_peer(int fd, struct why *why);
