/* The form of each request. What it does is in commands.c and reports.c. */
#pragma once

#include "daemon/codec/item_json.h"

enum command {
    COMMAND_DRAW,
    COMMAND_LOG,
    COMMAND_SET,
    COMMAND_REMOVE,
    COMMAND_SHOW,
    COMMAND_NEXT,
    COMMAND_WAKE,
    COMMAND_RESET,
    COMMAND_POWER,
    COMMAND_DISPLAY,
    COMMAND_INFO,
    COMMAND_STATUS,
    COMMAND_LIST,
    COMMAND_VALUES,
    COMMAND_SCREENSHOT,
    COMMAND_SUBSCRIBE,
};

enum topic { TOPIC_FRAME, TOPIC_SCREEN, TOPIC_PANEL, TOPIC_BUTTON };

extern const char *const topic_names[]; /* In that order, up to a NULL. */

/* An int that was not given is UNSET. The JSON is borrowed. */
struct request {
    int command, priority, state, brightness;
    char *screen, *line;
    usec_t ttl;
    bool append, wake, wait;
    bool invert, has_invert;
    unsigned topics; /* A bit for each. */
    const cJSON *id, *items, *layouts, *values;
};

/* Returns 0 or -1. Call request_clear either way. */
int request_read(struct request *request, const cJSON *json, struct refusal *refusal);
void request_clear(struct request *request);

/* The items of a draw, from the layout that suits the surface. Clear them either way. */
int request_items(const struct request *request, const struct surface *surface, struct items *items,
                  struct refusal *refusal);
