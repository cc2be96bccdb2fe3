#include "daemon/config/command_config.h"

#include "daemon/config/files.h"
#include "daemon/config/trust.h"
#include "proto/base/alloc.h"

struct command_loader {
    struct command_config *config;
    bool is_trusted;
    struct why distrust;
};

static int take_line(void *context, const char *section, const char *key, char *value,
                     const char *place, struct why *why)
{
    struct command_config *config = ((struct command_loader *)context)->config;

    if (key && streq(section, "values"))
        return source_settings_set(&config->sources, key, value, "", why);
    if (key && streq(section, "buttons"))
        return button_settings_set(&config->buttons, key, value, place, why);
    return 0;
}

static void check_trust(void *context, const char *path)
{
    struct command_loader *loader = context;

    loader->is_trusted = loader->is_trusted && trust_path(path, &loader->distrust) == 0;
}

int command_config_load(struct command_config *config, const struct config_source *source,
                        struct why *why)
{
    struct command_loader loader = {config, .is_trusted = true};
    struct config_reader reader = {take_line, &loader, check_trust, .regular_only = true,
                                   .trial = source->trial};

    *config = (struct command_config){0};

    int r = config_read_files(&reader, source->path, source->optional, why);
    /* A parser's error could quote a secret file that the other user has linked to. */
    if (!loader.is_trusted && (r < 0 || has_commands(&config->sources, &config->buttons)))
        r = why_set(why, -1, "%s", loader.distrust.text);
    if (r < 0)
        command_config_free(config);
    return r;
}

void command_config_free(struct command_config *config)
{
    source_settings_free(&config->sources);
    button_settings_free(&config->buttons);
}

int command_config_check(const struct config_source *source, struct why *why)
{
    struct command_config config;

    if (command_config_load(&config, source, why) < 0)
        return -1;
    command_config_free(&config);
    return 0;
}

bool has_commands(const struct source_settings *sources, const struct button_settings *buttons)
{
    for (size_t i = 0; i < sources->count; i++)
        if (sources->at[i].command.line)
            return true;
    for (size_t i = 0; i < buttons->count; i++)
        for (enum gesture gesture = 0; gesture < GESTURES; gesture++)
            if (buttons->at[i].on[gesture].action == ACTION_RUN)
                return true;
    return false;
}

char *button_command_name(const struct button_setting *button, enum gesture gesture)
{
    return xasprintf("button %s, %s", button->name, gesture_names[gesture]);
}

char *button_command_describe(const struct button_setting *button, enum gesture gesture)
{
    const struct command_setting *command = &button->on[gesture].command;

    return xasprintf("%s\n%d\n%lld\n%s\n%s", button->line.name, button->line.active_low,
                     gesture == GESTURE_HOLD ? (long long)button->hold : 0,
                     command->user ? command->user : "", command->line);
}
