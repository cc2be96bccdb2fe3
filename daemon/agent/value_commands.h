/* Runs each command of [values] at its interval, and sends its result to the daemon. */
#pragma once

#include "daemon/agent/runs.h"
#include "daemon/config/source_settings.h"
#include "proto/json.h"

struct value_commands;

/* `send` deletes the request. */
struct value_commands *value_commands_new(struct event_base *loop,
                                          void (*send)(void *context, cJSON *request),
                                          void *context);
void value_commands_free(struct value_commands *commands);

/* Borrows the settings until the next call has returned. Runs each command afresh. */
void value_commands_configure(struct value_commands *commands,
                              const struct source_settings *settings);

/* Sends the latest outcomes again, for a daemon that has not had them. */
void value_commands_repeat(const struct value_commands *commands);
