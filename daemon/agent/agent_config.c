#include "daemon/agent/agent_config.h"

#include "daemon/agent/trust.h"
#include "daemon/config/files.h"

static int take(void *context, const char *section, const char *key, char *value, const char *place,
                struct why *why)
{
    struct agent_config *config = context;

    if (key && streq(section, "values"))
        return source_settings_set(&config->sources, key, value, "", why);
    if (key && streq(section, "buttons"))
        return button_settings_set(&config->buttons, key, value, place, why);
    return 0;
}

int agent_config_load(struct agent_config *config, const char *path, bool optional, struct why *why)
{
    struct config_reader reader = {take, config, trust_path};

    *config = (struct agent_config){0};
    if (config_read_files(&reader, path, optional, why) == 0)
        return 0;
    agent_config_free(config);
    return -1;
}

void agent_config_free(struct agent_config *config)
{
    source_settings_free(&config->sources);
    button_settings_free(&config->buttons);
}
