/* oledd-agent: runs the configuration's commands, since the daemon runs none. */
#pragma once

#include <stdbool.h>

/* Returns an exit status. With `optional` the configuration need not exist. */
int agent_run(const char *config_path, bool optional, const char *socket_path);
