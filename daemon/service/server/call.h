/* One request as it is carried out. A handler that refuses it returns -1 and changes nothing. */
#pragma once

#include "daemon/service/display.h"
#include "daemon/state/codec/request.h"

struct call {
    struct exchange *exchange;
    struct display *display;
    struct director *director;
    struct scene *scene;
    struct request request;
    usec_t now;
    int clients;

    cJSON *reply;
    struct refusal refusal;
    const struct screen *screen; /* The one that was drawn or shown. */
};

typedef int handler_fn(struct call *call);

/* A command that takes `wait` changes the display. */
struct command {
    const char *name;
    handler_fn *handle;
    struct form form;
    bool reads_saved_state; /* So it waits until the saved screens and values are restored. */
    bool reads_picture;     /* So it may wait for a frame. It must take no fields. */
};

/* The row of command_table.c that a request names, or NULL. */
const struct command *command_of(const cJSON *json, struct refusal *refusal);

/* exchange.c: commands that may reply later, or that change the connection. */
handler_fn exchange_status, exchange_values, exchange_wear, exchange_subscribe;

/* commands.c: commands that change something. */
handler_fn command_draw, command_page, command_log, command_remove, command_show, command_next,
    command_previous, command_wake, command_reset, command_power, command_display;
handler_fn command_press, command_identify;

/* reports.c: commands that only fill in the reply. They never refuse. */
handler_fn report_info, report_status, report_list, report_values, report_screenshot;

/* set_command.c */
handler_fn command_set;

/* ask.c */
handler_fn exchange_ask;

/* wear_command.c */
handler_fn report_wear;

/* The parts that events share with replies. */
void report_picture(cJSON *object, const struct display *display);
void report_panel(cJSON *object, const struct display *display);
void report_front(cJSON *object, const struct display *display);
