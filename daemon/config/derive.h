#pragma once

#include "daemon/config/config.h"

/* Fills in the defaults that depend on the model, and checks the settings against each other. An
 * error starts with the file and line of the wrong setting, or else with `path`. Returns 0 or
 * -1. */
int config_derive(struct config *config, const char *path, struct why *why);
