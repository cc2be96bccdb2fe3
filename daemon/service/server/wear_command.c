/* The reply to the command `wear`. */
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/service/server/call.h"
#include "proto/base/alloc.h"

#define NOT_STORED "wear is counted only since oledd started, because there is no state directory"

static double in_hours(uint64_t milliseconds)
{
    return milliseconds / ((double)HOUR / MILLISECOND);
}

/* As text, since a node for each number would take half a megabyte. */
static void add_pixels(cJSON *reply, const struct wear_map *map)
{
    struct buffer list = {0};

    for (int i = 0; i < map->width * map->height; i++) {
        buffer_add_text(&list, i ? "," : "[");
        json_add_number(&list, in_hours(map->pixels[i]));
    }
    buffer_add_text(&list, "]");
    cJSON_AddRawToObject(reply, "pixels", list.data);
    buffer_free(&list);
}

/* It is logged here and not at the start, because most users never look at the wear. */
static void note_not_stored(cJSON *reply)
{
    static bool logged;

    cJSON_AddStringToObject(reply, "note", NOT_STORED);
    if (!logged)
        log_info(NOT_STORED);
    logged = true;
}

int report_wear(struct call *call)
{
    struct display *display = call->display;
    const struct setup *setup = &display->config->panel.setup;

    struct wear_map *map = wear_read(display->wear, call->now);
    cJSON_AddNumberToObject(call->reply, "width", map->width);
    cJSON_AddNumberToObject(call->reply, "height", map->height);
    cJSON_AddNumberToObject(call->reply, "rotate", setup->rotate);
    cJSON_AddBoolToObject(call->reply, "mirror", setup->mirror);
    cJSON_AddNumberToObject(call->reply, "hours", in_hours(map->lit));
    if (!display->keeping.can_keep)
        note_not_stored(call->reply);
    add_pixels(call->reply, map);
    free(map);
    give_memory_back();
    return 0;
}
