/* The fields that requests can have. daemon/service/server/command_table.c says which command takes
 * which. */
#pragma once

#include "daemon/state/codec/item_json.h"

enum request_field {
    FIELD_CMD,
    FIELD_ID,
    FIELD_WAIT,
    FIELD_SCREEN,
    FIELD_PRIORITY,
    FIELD_TTL,
    FIELD_KEEP,
    FIELD_WAKE,
    FIELD_HOLD,
    FIELD_BUTTONS,
    FIELD_APPEND,
    FIELD_ITEMS,
    FIELD_LAYOUTS,
    FIELD_LINE,
    FIELD_VALUES,
    FIELD_REMOVE,
    FIELD_ONLY,
    FIELD_PARTIAL,
    FIELD_REASON,
    FIELD_TEXT,
    FIELD_CHOICES,
    FIELD_NAME,
    FIELD_PRESS,
    FIELD_STATE,
    FIELD_BRIGHTNESS,
    FIELD_INVERT,
    FIELD_EVENTS,
    FIELD_RESET,
    FIELD_COMMANDS,
    FIELD_SOURCE,
    REQUEST_FIELDS,
};

/* Sets of fields. */
#define HAS(field) BIT(FIELD_##field)
#define DRAWS                                                                                      \
    (HAS(WAIT) | HAS(SCREEN) | HAS(PRIORITY) | HAS(TTL) | HAS(KEEP) | HAS(WAKE) | HAS(HOLD) |      \
     HAS(BUTTONS))

struct form {
    unsigned needs, takes; /* Required and optional fields, besides cmd and id. */
};

// clang-format off
#define DRAW_FORM {HAS(ITEMS), DRAWS | HAS(APPEND) | HAS(LAYOUTS)}
#define PAGE_FORM {HAS(TEXT), DRAWS | HAS(VALUES)}
// clang-format on

enum topic { TOPIC_FRAME, TOPIC_SCREEN, TOPIC_PANEL, TOPIC_BUTTON };

extern const char *const topic_names[]; /* In that order, up to a NULL. */

/* An int that was not given is UNSET. The JSON is borrowed. */
struct request {
    int priority, state, brightness;
    char *screen, *line, *reason, *text, *source;
    usec_t ttl;
    bool append, keep, wake, wait, reset;
    bool invert, has_invert;
    bool hold, buttons;
    char *name; /* Of a button. */
    int press;
    const cJSON *remove; /* With the next two, for `set`. */
    char *only;
    bool partial;
    unsigned topics; /* A bit for each. */
    const cJSON *cmd, *id, *items, *layouts, *values, *choices, *commands;
};

/* Returns 0 or -1. Call request_clear either way. */
int request_read(struct request *request, struct form form, const cJSON *json,
                 struct refusal *refusal);
void request_clear(struct request *request);

/* Reads the page of a `page` request, or the items of a `draw` from the first layout that fits the
 * surface. Clear the items even on failure. */
int request_items(const struct request *request, const struct surface *surface, struct items *items,
                  struct refusal *refusal);
