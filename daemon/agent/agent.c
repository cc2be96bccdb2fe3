#include "daemon/agent/agent.h"

#include <sysexits.h>
#include <unistd.h>

#include "daemon/agent/daemon_link.h"
#include "daemon/agent/value_commands.h"
#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/base/signals.h"
#include "daemon/base/systemd.h"
#include "daemon/config/command_config.h"
#include "daemon/config/trust.h"
#include "proto/base/alloc.h"

struct agent {
    const struct config_source *source;
    const char *socket_path;
    bool exit_if_idle;
    struct event_base *loop;
    struct command_config config;
    bool needs_set; /* The running files are not complete, so the daemon must have --set. */
    struct value_commands *commands;
    struct runs presses;
    struct daemon_link *link;     /* NULL while there is no command. */
    int subscribed, acknowledged; /* The ids of the last subscribe, and of the last reply to one. */
};

static void send_request(void *context, cJSON *request)
{
    daemon_link_send(((struct agent *)context)->link, request);
}

static void add_command(cJSON *commands, const struct button_setting *button, enum gesture gesture)
{
    char *name = button_command_name(button, gesture);
    char *description = button_command_describe(button, gesture);

    cJSON_AddStringToObject(commands, name, description);
    free(description);
    free(name);
}

/* Tells the daemon our buttons' commands. It confirms an event only if it has the same command. */
static void subscribe(struct agent *agent)
{
    const struct button_settings *buttons = &agent->config.buttons;
    cJSON *request = must(cJSON_Parse("{\"cmd\":\"subscribe\",\"events\":[\"button\"]}"));
    cJSON *commands = cJSON_AddObjectToObject(request, "commands");

    cJSON_AddNumberToObject(request, "id", ++agent->subscribed);
    for (size_t i = 0; i < buttons->count; i++)
        for (enum gesture gesture = 0; gesture < GESTURES; gesture++)
            if (buttons->at[i].on[gesture].action == ACTION_RUN)
                add_command(commands, &buttons->at[i], gesture);
    daemon_link_send(agent->link, request);
}

static void on_connected(void *context)
{
    struct agent *agent = context;

    subscribe(agent);
    value_commands_repeat(agent->commands);
}

static const char *text_of(const cJSON *event, const char *field)
{
    const char *text = cJSON_GetStringValue(json_get(event, field));

    return text ? text : "";
}

static void run_button_command(struct agent *agent, const struct button_setting *button,
                               enum gesture gesture, bool is_confirmed)
{
    const struct command_setting *command = &button->on[gesture].command;
    char *name = button_command_name(button, gesture);

    if (!is_confirmed) {
        log_warning("%s: not running its command, because oledd has different settings for this "
                    "button; reload both programs: systemctl reload oledd",
                    name);
    } else if (runs_has(&agent->presses, name)) {
        log_warning("%s: its command is still running", name);
    } else {
        log_info("%s: running %s", name, command->line);
        runs_start(&agent->presses, name, &(struct command_job){*command});
    }
    free(name);
}

/* An event can only pick one of the configuration's commands. Its action is not "run" if the
 * gesture woke the panel or answered a question. */
static void on_button_event(struct agent *agent, const cJSON *event)
{
    const struct button_setting *button =
        button_settings_find(&agent->config.buttons, text_of(event, "name"));
    /* Before the reply to our last subscribe, the daemon confirms the commands that we had then. */
    bool is_confirmed =
        cJSON_IsTrue(json_get(event, "confirmed")) && agent->acknowledged == agent->subscribed;

    if (!button || !streq(text_of(event, "action"), action_names[ACTION_RUN]))
        return;
    for (enum gesture gesture = 0; gesture < GESTURES; gesture++)
        if (streq(text_of(event, "press"), press_names[gesture]) &&
            button->on[gesture].action == ACTION_RUN)
            run_button_command(agent, button, gesture, is_confirmed);
}

static void on_message(void *context, const cJSON *message)
{
    struct agent *agent = context;
    const cJSON *id = json_get(message, "id");

    if (streq(text_of(message, "event"), "button"))
        on_button_event(agent, message);
    else if (cJSON_IsNumber(id))
        agent->acknowledged = id->valueint;
}

static void on_press_outcome(UNUSED void *context, const char *name, const struct outcome *outcome)
{
    if (outcome->kind == OUTCOME_FAILURE)
        log_warning("%s: %s", name, outcome->text);
}

/* Root does not give FreeType a file that another user can change. */
static bool may_open_fonts(const struct config *config)
{
    struct why unused;

    for (size_t i = 0; i < config->font_count; i++)
        if (access(config->fonts[i].path, F_OK) == 0 &&
            trust_path(config->fonts[i].path, &unused) < 0)
            return false;
    return true;
}

/* The daemon's own checks. With `lines_only`, those that no --set could satisfy. */
static bool daemon_accepts(const struct agent *agent, bool lines_only, struct why *why)
{
    struct config_source source = *agent->source;

    source.lines_only = lines_only;

    struct config *config = config_load(&source, why);
    bool accepts = config;
    if (config && !lines_only && may_open_fonts(config)) {
        struct fonts *fonts = config_open_fonts(config, why);

        accepts = fonts;
        fonts_free(fonts);
    }
    config_free(config);
    return accepts;
}

/* Takes the configuration. */
static void configure(struct agent *agent, const struct command_config *config)
{
    struct why unused;

    agent->needs_set =
        !daemon_accepts(agent, false, &unused) && daemon_accepts(agent, true, &unused);
    value_commands_configure(agent->commands, &config->sources);
    command_config_free(&agent->config);
    agent->config = *config;
    if (!has_commands(&config->sources, &config->buttons)) {
        daemon_link_free(agent->link);
        agent->link = NULL;
        if (agent->exit_if_idle)
            event_base_loopexit(agent->loop, NULL);
    } else if (agent->link) {
        subscribe(agent);
    } else {
        agent->link =
            daemon_link_new(agent->loop, agent->socket_path,
                            (struct daemon_link_handlers){on_connected, on_message, agent});
    }
}

static void on_signal(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct agent *agent = context;
    struct command_config config;
    struct why why;

    if (!signals_take_reload(fd, agent->loop))
        return;
    if (command_config_load(&config, agent->source, &why) == 0 &&
        daemon_accepts(agent, agent->needs_set, &why)) {
        configure(agent, &config);
        log_info("reloaded %s", agent->source->path);
    } else {
        command_config_free(&config);
        log_error("keeping the running configuration: %s", why.text);
    }
}

int agent_run(const struct config_source *source, const char *socket_path, bool exit_if_idle)
{
    struct agent agent = {source, socket_path, exit_if_idle, loop_new()};
    struct event *signals = watch_own(agent.loop, signals_open(), on_signal, &agent);
    struct command_config config;
    struct why why;

    systemd_notify("READY=1");                 /* From here on, SIGHUP does not kill us. */
    setenv("OLEDD_SOCKET", socket_path, true); /* For the commands and their supervisors. */
    agent.commands = value_commands_new(agent.loop, send_request, &agent);
    agent.presses = (struct runs){agent.loop, on_press_outcome};

    int status = command_config_load(&config, source, &why) == 0 ? EXIT_SUCCESS : EX_CONFIG;
    if (status == EXIT_SUCCESS) {
        configure(&agent, &config);
        event_base_dispatch(agent.loop);
    } else {
        log_error("%s", why.text);
    }

    runs_clear(&agent.presses);
    value_commands_free(agent.commands);
    daemon_link_free(agent.link);
    command_config_free(&agent.config);
    unwatch_own(signals);
    event_base_free(agent.loop);
    return status;
}
