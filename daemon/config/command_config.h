/* The part of the configuration that holds commands. The agent runs them. On a reload the daemon
 * loads this part too, so that it refuses what the agent refuses. */
#pragma once

#include "daemon/config/config.h"

struct command_config {
    struct source_settings sources;
    struct button_settings buttons;
};

/* Returns 0, or -1 with nothing to free. Files that another user can change are refused if they
 * have a command. --set is ignored. */
int command_config_load(struct command_config *config, const struct config_source *source,
                        struct why *why);
void command_config_free(struct command_config *config);

/* Only says whether command_config_load() would succeed. */
int command_config_check(const struct config_source *source, struct why *why);

bool has_commands(const struct source_settings *sources, const struct button_settings *buttons);

/* For a gesture that runs a command: its name, such as "button a, hold", and everything about it
 * on which the daemon and the agent must agree. The caller frees both. */
char *button_command_name(const struct button_setting *button, enum gesture gesture);
char *button_command_describe(const struct button_setting *button, enum gesture gesture);
