/* The service and the socket of one panel, and the group that may use them. */
#pragma once

#include <stdbool.h>

struct panel_units {
    const char *panel; /* NULL for the default one. */
    char *service, *socket;
    bool service_ran, socket_ran;
};

/* Stops the units, so that the panel is free and no client starts the daemon. False, with
 * nothing to free, if this system has no such units. */
bool systemctl_pause(struct panel_units *units, const char *panel);

/* Starts the units that ran before the pause, and only those. */
void systemctl_resume(const struct panel_units *units);

/* True once the daemon has lit the panel. */
bool systemctl_start(const struct panel_units *units);
bool systemctl_enable(const struct panel_units *units);

void panel_units_free(struct panel_units *units);

/* The user who ran sudo. NULL if there is none, or it is root. */
const char *sudo_user(void);

/* Whether the clients' group exists, and this user is not in it. */
bool is_outside_group(const char *user);
bool group_add(const char *user);
