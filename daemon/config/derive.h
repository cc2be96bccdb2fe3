#pragma once

#include "daemon/config/config.h"

/* Fills in what the model decides, and checks the settings against each other. A mistake is put
 * down to the line that gave the setting, or else to `path`. Returns 0 or -1. */
int config_derive(struct config *config, const char *path, struct why *why);
