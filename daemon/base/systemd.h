/* Talks to systemd as sd_notify(3), sd_listen_fds(3) and sd_watchdog_enabled(3) describe. That
 * needs only a datagram and a few variables. Linking libsystemd would cost a quarter of the
 * daemon's private memory. */
#pragma once

#include "proto/base/clock.h"
#include "proto/base/util.h"

/* Sends assignments such as READY=1, if there is a manager to hear them. */
PRINTF(1, 2) void systemd_notify(const char *format, ...);

/* The first socket that was passed to this process, or -1. */
int systemd_socket(void);

/* How often systemd expects WATCHDOG=1, or 0 if it does not. */
usec_t systemd_watchdog(void);
