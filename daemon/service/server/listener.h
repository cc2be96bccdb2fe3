/* The listening socket: the one that systemd passed, or else our own. */
#pragma once

#include <sys/types.h>

#include "daemon/base/why.h"

struct listener {
    int fd;
    char *path;
    ino_t inode; /* Of the file that we made; 0 if the socket is systemd's. */
};

/* Replaces a stale socket, and refuses a live one. Returns 0 or -1. */
int listener_open(struct listener *listener, const char *path, struct why *why);

/* Hangs up on the clients that wait at a passed socket. While one waits, systemd starts the daemon
 * again, whatever its exit status. */
void listener_reject_waiting(void);

/* Accepts a zeroed struct. */
void listener_close(struct listener *listener);

/* Whether it is a Unix stream socket, and its listening state is the given one. */
bool is_unix_stream(int fd, bool listening);
