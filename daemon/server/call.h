/* One request as it is carried out. A handler that refuses it returns -1 and changes nothing. */
#pragma once

#include "daemon/codec/request.h"
#include "daemon/display/display.h"

struct call {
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

/* commands.c: those that change something. */
handler_fn command_draw, command_log, command_set, command_remove, command_show, command_next,
    command_wake, command_reset, command_power, command_display;

/* reports.c: those that only fill in the reply. They never refuse. */
handler_fn report_info, report_status, report_list, report_values, report_screenshot;

/* The parts that events share with replies. */
void report_picture(cJSON *object, const struct display *display);
void report_panel(cJSON *object, const struct display *display);
void report_front(cJSON *object, const struct display *display);
