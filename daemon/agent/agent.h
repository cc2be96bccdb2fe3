/* oledd-agent: runs the configuration's commands, since the daemon runs none. */
#pragma once

#include "daemon/config/config.h"

/* Returns an exit status. With `exit_if_idle` it ends as soon as there is no command. */
int agent_run(const struct config_source *source, const char *socket_path, bool exit_if_idle);
