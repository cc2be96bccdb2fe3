/* How long each pixel has been lit: a heat map, and the figures that sum it up. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "client/verbs/verbs.h"
#include "client/view/heat_map.h"
#include "proto/base/alloc.h"

#define MAX_HOURS 1e9

/* Maps a pixel of the panel to where the user sees it, after rotation and mirroring. */
static double *rotated_pixel(struct heat_map *heat, int turns, bool mirror, int x, int y)
{
    int width = turns % 2 ? heat->height : heat->width;
    int height = turns % 2 ? heat->width : heat->height;

    for (; turns > 0; turns--) {
        int old_x = x, old_width = width;

        x = y;
        y = width - 1 - old_x;
        width = height;
        height = old_width;
    }
    return &heat->hours[y][mirror ? width - 1 - x : x];
}

static bool read_heat(const cJSON *reply, struct heat_map *heat)
{
    int width = get_int(reply, "width"), height = get_int(reply, "height"), index = 0;
    int turns = get_int(reply, "rotate") / 90 & 3;
    bool mirror = get_bool(reply, "mirror");
    const cJSON *pixels = json_get(reply, "pixels"), *pixel;

    if (MIN(width, height) < 1 || width > LIMIT_WIDTH || height > LIMIT_HEIGHT ||
        cJSON_GetArraySize(pixels) != width * height)
        return false;
    heat->width = turns % 2 ? height : width;
    heat->height = turns % 2 ? width : height;
    cJSON_ArrayForEach (pixel, pixels) {
        double hours = cJSON_GetNumberValue(pixel);

        if (!(hours >= 0 && hours < MAX_HOURS))
            return false;
        *rotated_pixel(heat, turns, mirror, index % width, index / width) = hours;
        heat->worst = MAX(heat->worst, hours);
        index++;
    }
    return true;
}

static void add_figure(struct table *table, const char *name, double hours, const char *rest)
{
    struct buffer text = {0};

    heat_add_hours(&text, hours);
    buffer_printf(&text, " %s", rest);
    table_add(table, name);
    table_add(table, text.data);
    buffer_free(&text);
}

static void print_figures(const struct heat_map *heat, const cJSON *reply)
{
    struct table table = {.columns = 2};
    int count = heat->width * heat->height, worst = 0;
    double sum = 0;

    for (int i = count - 1; i >= 0; i--) {
        double hours = heat->hours[i / heat->width][i % heat->width];

        sum += hours;
        worst = hours == heat->worst ? i : worst;
    }

    char *where = xasprintf("weighted hours, at %d,%d", worst % heat->width, worst / heat->width);
    add_figure(&table, "worst pixel", heat->worst, where);
    add_figure(&table, "mean pixel", sum / count, "weighted hours");
    add_figure(&table, "panel lit", cJSON_GetNumberValue(json_get(reply, "hours")), "hours");
    if (*get_text(reply, "note")) {
        table_add(&table, "note");
        table_add_value(&table, json_get(reply, "note"));
    }
    table_print(&table);
    free(where);
}

static int show(const struct heat_map *heat, const cJSON *reply, const char *path)
{
    struct buffer picture = {0};

    (path ? heat_map_to_png : heat_map_to_text)(&picture, heat);

    int status = output_file(path ? path : "-", &picture);
    if (status == EXIT_DONE && !(path && streq(path, "-")))
        print_figures(heat, reply);
    buffer_free(&picture);
    return status;
}

int verb_wear(struct client *client)
{
    const char *path = client->line.count ? client->line.operands[0] : NULL;
    bool reset = option_text(client, OPT_RESET);

    if (path && reset)
        return fail(EXIT_USAGE, "--reset cannot be used with a file; save the map first, then run: "
                                "oledctl wear --reset");
    if (path && !output_has_suffix(path, ".png"))
        return fail(EXIT_USAGE, "%s: the file name must end in .png, for example: wear.png", path);

    cJSON *request = request_new("wear"), *reply;
    if (reset)
        put_bool(request, "reset", true);
    if (reset || option_text(client, OPT_PRINT) || (!path && option_text(client, OPT_JSON)))
        return client_run(client, request, NULL);

    int status = client_query(client, request, &reply);
    if (status != EXIT_DONE)
        return status;

    struct heat_map *heat = xcalloc(1, sizeof *heat);
    status =
        read_heat(reply, heat) ? show(heat, reply, path) : client_explain_error(client, -EPROTO);
    free(heat);
    cJSON_Delete(reply);
    return status;
}
