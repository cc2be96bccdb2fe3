#include "daemon/agent/agent.h"

#include <signal.h>
#include <sysexits.h>

#include "daemon/agent/agent_config.h"
#include "daemon/agent/daemon_link.h"
#include "daemon/agent/value_commands.h"
#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/base/signals.h"
#include "proto/base/alloc.h"

struct agent {
    const char *config_path, *socket_path;
    bool optional;
    struct event_base *loop;
    struct agent_config config;
    struct value_commands *commands;
    struct runs presses;
    struct daemon_link *link; /* NULL while there is no work. */
};

static void send_request(void *context, cJSON *request)
{
    daemon_link_send(((struct agent *)context)->link, request);
}

static void on_connected(void *context)
{
    const struct agent *agent = context;

    daemon_link_send(agent->link, cJSON_Parse("{\"cmd\":\"subscribe\",\"events\":[\"button\"]}"));
    value_commands_repeat(agent->commands);
}

static const char *text_of(const cJSON *event, const char *field)
{
    const char *text = cJSON_GetStringValue(json_get(event, field));

    return text ? text : "";
}

static void run_binding(struct agent *agent, const struct button_setting *button,
                        enum gesture gesture)
{
    char *name = xasprintf("button %s, %s", button->name, gesture_names[gesture]);

    if (runs_has(&agent->presses, name)) {
        log_warning("%s: its command is still running", name);
    } else {
        log_info("%s: running %s", name, button->on[gesture].command.line);
        runs_start(&agent->presses, name, &(struct command_job){button->on[gesture].command});
    }
    free(name);
}

/* An event only picks one of the configuration's commands, and only if the daemon says that the
 * gesture was meant for it: one that woke the panel or answered a question was not. */
static void on_event(void *context, const cJSON *event)
{
    struct agent *agent = context;
    const struct button_setting *button =
        button_settings_find(&agent->config.buttons, text_of(event, "name"));

    if (!button || !streq(text_of(event, "event"), "button") ||
        !streq(text_of(event, "action"), action_names[ACTION_RUN]))
        return;
    for (enum gesture gesture = 0; gesture < GESTURES; gesture++)
        if (streq(text_of(event, "press"), press_names[gesture]) &&
            button->on[gesture].action == ACTION_RUN)
            run_binding(agent, button, gesture);
}

static void on_press_answered(UNUSED void *context, const char *name, const struct outcome *outcome)
{
    if (outcome->kind == OUTCOME_FAILURE)
        log_warning("%s: %s", name, outcome->text);
}

static bool any_runs(const struct button_settings *buttons)
{
    for (size_t i = 0; i < buttons->count; i++)
        for (enum gesture gesture = 0; gesture < GESTURES; gesture++)
            if (buttons->at[i].on[gesture].action == ACTION_RUN)
                return true;
    return false;
}

/* Changes nothing unless all of it can be used. */
static int configure(struct agent *agent, struct why *why)
{
    struct agent_config config;

    if (agent_config_load(&config, agent->config_path, agent->optional, why) < 0)
        return -1;

    bool has_work =
        value_commands_configure(agent->commands, &config.sources) || any_runs(&config.buttons);
    agent_config_free(&agent->config);
    agent->config = config;
    if (!has_work) {
        daemon_link_free(agent->link);
        agent->link = NULL;
    } else if (!agent->link) {
        agent->link = daemon_link_new(agent->loop, agent->socket_path,
                                      (struct daemon_link_handlers){on_connected, on_event, agent});
    }
    return 0;
}

static void on_signal(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct agent *agent = context;
    struct why why;

    if (!signals_ask_reload(fd, agent->loop))
        return;
    if (configure(agent, &why) == 0)
        log_info("reloaded %s", agent->config_path);
    else
        log_error("keeping the running configuration: %s", why.text);
}

int agent_run(const char *config_path, bool optional, const char *socket_path)
{
    struct agent agent = {config_path, socket_path, optional, loop_new()};
    struct event *signals = watch_own(agent.loop, signals_open(), on_signal, &agent);
    struct why why;

    setenv("OLEDD_SOCKET", socket_path, true); /* For oledctl in a command. */
    agent.commands = value_commands_new(agent.loop, send_request, &agent);
    agent.presses = (struct runs){agent.loop, on_press_answered};

    int status = configure(&agent, &why) == 0 ? EXIT_SUCCESS : EX_CONFIG;
    if (status == EXIT_SUCCESS)
        event_base_dispatch(agent.loop);
    else
        log_error("%s", why.text);

    runs_clear(&agent.presses);
    value_commands_free(agent.commands);
    daemon_link_free(agent.link);
    agent_config_free(&agent.config);
    unwatch_own(signals);
    event_base_free(agent.loop);
    return status;
}
