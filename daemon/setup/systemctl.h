/* The service and the socket of one panel, and the group that may use them. */
#pragma once

#include <stdbool.h>

struct panel_units {
    const char *panel; /* NULL for the default one. */
    char *service, *socket;
    bool service_ran, socket_ran;
};

/* Stops those that run, so that the panel is free and no client starts the daemon. False, with
 * nothing to free, if this system has no such units. */
bool systemctl_pause(struct panel_units *units, const char *panel);

/* Leaves them as they were found. */
void systemctl_resume(const struct panel_units *units);

/* True once the daemon has lit the panel. */
bool systemctl_start(const struct panel_units *units);
bool systemctl_enable(const struct panel_units *units);

void panel_units_free(struct panel_units *units);

/* Who called sudo, or NULL if that is nobody or root. */
const char *sudo_user(void);

/* Whether the group of clients exists without this user. */
bool is_outside_group(const char *user);
bool group_add(const char *user);
