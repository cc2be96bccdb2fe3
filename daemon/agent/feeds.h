/* Runs the commands of [values], each in its period, and makes requests of what they give. */
#pragma once

#include "daemon/agent/runs.h"
#include "daemon/config/source_settings.h"
#include "proto/json.h"

struct feeds;

/* `send` deletes the request. */
struct feeds *feeds_new(struct event_base *loop, void (*send)(void *context, cJSON *request),
                        void *context);
void feeds_free(struct feeds *feeds);

/* Borrows the settings until the next call has returned. Runs each command afresh, and says
 * whether there are any. */
bool feeds_configure(struct feeds *feeds, const struct source_settings *settings);

/* Sends the latest outcomes again, for a daemon that has not had them. */
void feeds_repeat(const struct feeds *feeds);
