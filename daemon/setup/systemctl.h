/* The service and the socket of one panel, and the group that may use them. */
#pragma once

#include <stdbool.h>

struct units {
    const char *panel; /* NULL for the default one. */
    char *service, *socket;
    bool service_ran, socket_ran;
};

/* Stops those that run, so that the panel is free and no client starts the daemon. False, with
 * nothing to free, if this system has no such units. */
bool units_pause(struct units *units, const char *panel);

/* Leaves them as they were found. */
void units_resume(const struct units *units);

/* True once the daemon has lit the panel. */
bool units_start(const struct units *units);
bool units_enable(const struct units *units);

void units_free(struct units *units);

/* Who called sudo, or NULL if that is nobody or root. */
const char *calling_user(void);

/* Whether the group of clients exists without this user. */
bool group_lacks(const char *user);
bool group_add(const char *user);
