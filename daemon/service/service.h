/* The running daemon: starting its parts, signals, reloading, and talking to systemd. */
#pragma once

#include "daemon/config/config.h"

/* Runs until it is told to stop, and returns the exit status. */
int service_run(const struct config_source *source, const char *socket_path);
