/* What a service tells systemd and is told by it, as sd_notify(3), sd_listen_fds(3) and
 * sd_watchdog_enabled(3) describe. It is a datagram and a few variables, whereas libsystemd and the
 * libraries that it links would be a quarter of the daemon's private memory. */
#pragma once

#include "proto/base/clock.h"
#include "proto/base/util.h"

/* Sends assignments such as READY=1, if there is a manager to hear them. */
PRINTF(1, 2) void systemd_notify(const char *format, ...);

/* The first socket that was passed to this process, or -1. */
int systemd_socket(void);

/* The time within which WATCHDOG=1 is due each time, or 0 if it is not. */
usec_t systemd_watchdog(void);
