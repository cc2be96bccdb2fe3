#include "daemon/agent/value_commands.h"

#include <stdlib.h>

#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"

#define FIRST_RETRY (2 * SECOND)
#define GRACE_LEAST (2 * SECOND)
#define GRACE_MOST (35 * SECOND) /* The next run has ended or been killed by then. */

struct value_command {
    LIST_ENTRY(value_command) link;
    struct value_commands *commands;
    const struct source_setting *setting;
    struct event *timer;
    usec_t began, due;
    usec_t retry_delay;    /* 0 unless the last run failed. */
    struct values members; /* The names NAME.key that were sent last. */
    usec_t stale_at;       /* 0 until there is an outcome. */
    struct outcome latest;
};

struct value_commands {
    struct runs runs;
    void (*send)(void *context, cJSON *request);
    void *context;
    struct source_settings settings; /* Its array is borrowed. */
    LIST_HEAD(, value_command) list;
};

static struct value_command *find(const struct value_commands *commands, const char *name)
{
    struct value_command *command = LIST_FIRST(&commands->list);

    while (command && !streq(command->setting->name, name))
        command = LIST_NEXT(command, link);
    return command;
}

/* With a NULL value, it says that the command worked and has no value of its own. */
static cJSON *request_set(struct value_command *command, cJSON *value)
{
    cJSON *request = must(cJSON_CreateObject());

    cJSON_AddStringToObject(request, "cmd", "set");

    cJSON *values = cJSON_AddObjectToObject(request, "values");
    if (value)
        cJSON_AddItemToObject(values, command->setting->name, value);
    else
        cJSON_AddStringToObject(request, "source", command->setting->name);
    outcome_add_members(&command->latest, &command->commands->settings, &command->members, values);
    return request;
}

static cJSON *value_of(const struct outcome *outcome)
{
    if (outcome->kind == OUTCOME_NO_VALUE)
        return NULL;
    return outcome->kind == OUTCOME_TEXT ? cJSON_CreateString(outcome->text)
                                         : cJSON_CreateNumber(outcome->number);
}

/* After a restart, the daemon may have members that we know nothing of. */
static void remove_old_members(const struct value_command *command, cJSON *request)
{
    const struct source_settings *settings = &command->commands->settings;
    struct buffer pattern = {0};
    bool is_shared = false;

    value_pattern_append(&pattern, command->setting->name);
    buffer_add_text(&pattern, ".*");
    for (size_t i = 0; i < settings->count; i++)
        is_shared |= value_name_matches(settings->at[i].name, pattern.data);
    if (!is_shared)
        cJSON_AddItemToArray(cJSON_AddArrayToObject(request, "remove"),
                             cJSON_CreateString(pattern.data));
    buffer_free(&pattern);
}

static void send_outcome(struct value_command *command, bool is_first)
{
    const struct outcome *outcome = &command->latest;
    usec_t left = command->stale_at - clock_now();
    cJSON *request;

    if (left < MILLISECOND)
        return;
    if (outcome->kind == OUTCOME_FAILURE) {
        request = request_set(command, cJSON_CreateNull());
        cJSON_AddStringToObject(request, "reason", outcome->text);
    } else {
        request = request_set(command, value_of(outcome));
        cJSON_AddNumberToObject(request, "ttl", (double)MIN(left, DURATION_MAX) / SECOND);
    }
    if (*outcome->warning.text)
        cJSON_AddStringToObject(request, "reason", outcome->warning.text);
    if (*outcome->members)
        cJSON_AddTrueToObject(request, "partial");
    if (*outcome->members && is_first)
        remove_old_members(command, request);
    command->commands->send(command->commands->context, request);
}

/* The error text of a command with "as USER" may hold a password, so only our log gets it. */
static void store_outcome(struct value_command *command, const struct outcome *outcome)
{
    char *topic = xasprintf("value %s", command->setting->name);

    memcpy(&command->latest, outcome, outcome_size(outcome));
    if (outcome->kind == OUTCOME_FAILURE && command->setting->command.user &&
        outcome->text[outcome->own_length]) {
        notice_set(topic, "%s: %s", topic, outcome->text);
        outcome_fail(&command->latest, "%.*s (see the log of oledd-agent)", outcome->own_length,
                     outcome->text);
    } else {
        notice_clear(topic);
    }
    free(topic);
}

/* A value is valid until the next one is clearly late: that one may start a period late, and take
 * twice as long as this one. */
static void on_answer(void *commands, const char *name, const struct outcome *outcome)
{
    struct value_command *command = find(commands, name);
    usec_t now = clock_now(), every = command->setting->every;
    bool is_first = !*command->latest.members;

    store_outcome(command, outcome);
    if (outcome->kind == OUTCOME_FAILURE) {
        command->retry_delay = MIN(MAX(2 * command->retry_delay, FIRST_RETRY), every);
        command->due = MIN(command->due, now + command->retry_delay);
    } else {
        command->retry_delay = 0;
    }
    command->stale_at =
        now + every + 2 * (now - command->began) + CLAMP(every, GRACE_LEAST, GRACE_MOST);
    send_outcome(command, is_first);
}

static void on_end(void *commands, const char *name)
{
    const struct value_command *command = find(commands, name);

    if (command)
        timer_set(command->timer, command->due);
}

static void on_due(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct value_command *command = context;
    const struct source_setting *setting = command->setting;
    struct runs *runs = &command->commands->runs;

    if (runs_has(runs, setting->name))
        return;
    command->began = clock_now();
    command->due = command->began + setting->every;
    runs_start(runs, setting->name, &(struct command_job){setting->command, setting});
}

static struct value_command *add(struct value_commands *commands)
{
    struct value_command *command = xcalloc(1, sizeof *command);

    command->commands = commands;
    command->timer = must(evtimer_new(commands->runs.loop, on_due, command));
    LIST_INSERT_HEAD(&commands->list, command, link);
    return command;
}

static void drop(struct value_command *command)
{
    LIST_REMOVE(command, link);
    values_clear(&command->members);
    event_free(command->timer);
    free(command);
}

static void drop_removed(struct value_commands *commands, const struct source_settings *settings)
{
    for (struct value_command *command = LIST_FIRST(&commands->list), *next; command;
         command = next) {
        const struct source_setting *next_setting =
            source_settings_find(settings, command->setting->name);

        next = LIST_NEXT(command, link);
        runs_cancel(&commands->runs, command->setting->name);
        if (!next_setting || next_setting->path) {
            *command->latest.members = '\0';
            commands->send(commands->context, request_set(command, cJSON_CreateNull()));
            drop(command);
        }
    }
}

void value_commands_configure(struct value_commands *commands,
                              const struct source_settings *settings)
{
    commands->settings = *settings;
    drop_removed(commands, settings);
    for (size_t i = 0; i < settings->count; i++) {
        if (settings->at[i].path)
            continue;

        struct value_command *command = find(commands, settings->at[i].name);
        command = command ? command : add(commands);
        command->setting = &settings->at[i];
        command->retry_delay = 0;
        command->due = clock_now();
        timer_set(command->timer, command->due);
    }
}

void value_commands_repeat(const struct value_commands *commands)
{
    struct value_command *command;

    LIST_FOREACH (command, &commands->list, link)
        send_outcome(command, true);
}

struct value_commands *value_commands_new(struct event_base *loop,
                                          void (*send)(void *context, cJSON *request),
                                          void *context)
{
    struct value_commands *commands = xcalloc(1, sizeof *commands);

    *commands = (struct value_commands){{loop, on_answer, on_end, commands}, send, context};
    return commands;
}

void value_commands_free(struct value_commands *commands)
{
    runs_clear(&commands->runs);
    for (struct value_command *command = LIST_FIRST(&commands->list), *next; command;
         command = next) {
        next = LIST_NEXT(command, link);
        drop(command);
    }
    free(commands);
}
