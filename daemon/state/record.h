/* A line of a state file, other than an item's. oledd(8) describes the format. */
#pragma once

#include "daemon/render/item.h"
#include "daemon/state/codec/fields.h"

enum {
    STATE_FORMAT = 2,
    KEPT_FORMAT = 3,
    FIRST_FORMAT_WITH_END = 2,
    FIRST_FORMAT_WITH_CHANGES = 3
};

#define END_LINE "{\"end\":true}\n"

enum record_kind {
    RECORD_HEADER,
    RECORD_SCREEN,
    RECORD_VALUE,
    RECORD_BRIGHTNESS,
    RECORD_INVERT,
    RECORD_POWER,
    RECORD_END,
};

/* It owns what it points to. */
struct record {
    enum record_kind kind;

    int format;
    char *boot;
    double uptime, time;

    char *name;
    bool kept; /* Its content is elsewhere in the .kept file. */
    bool removed;
    int priority;
    usec_t ttl, left;
    bool turn;

    double number;
    char *text;
    struct array history;

    int brightness, power;
    bool invert, end;
};

/* A time on both clocks. The wall clock can jump, so it is used only across a reboot. */
struct moment {
    char boot[40];
    usec_t now, wall;
};

struct moment moment_present(void);

struct record record_blank(enum record_kind kind);
void record_clear(struct record *record);

/* What it is about, such as: value "rack". For the caller to free. */
char *record_describe(const struct record *record);

/* Returns 0 or -1. Call record_clear either way. */
int record_from_json(struct record *record, const cJSON *json, struct refusal *refusal);
void record_to_json(const struct record *record, struct buffer *out);
