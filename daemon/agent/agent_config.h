/* The part of the configuration that holds commands. The rest is for the daemon to judge. */
#pragma once

#include "daemon/config/buttons.h"
#include "daemon/config/source_settings.h"

struct agent_config {
    struct source_settings sources;
    struct button_settings buttons;
};

/* Returns 0, or -1 with nothing to free. It refuses what another user may have written. */
int agent_config_load(struct agent_config *config, const char *path, bool optional,
                      struct why *why);
void agent_config_free(struct agent_config *config);
