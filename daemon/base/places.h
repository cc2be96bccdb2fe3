/* Where the daemon and the agent find their configuration and each other. */
#pragma once

#include <stdbool.h>
#include <sys/socket.h>

struct places {
    char *config, *socket;
    bool optional; /* Nobody named the file, so it need not exist. */
};

/* From --config, --socket and --panel. Each is NULL if it was not given. */
struct places places_choose(const char *config, const char *socket, const char *panel);
void places_free(struct places *places);

/* Who is at the other end. If that is not known, the pid is 0 and the uid is -1. */
struct ucred socket_peer(int fd);
