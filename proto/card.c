#include "proto/card.h"

#include <stdio.h>

#include "proto/base/alloc.h"

enum { INSET = 2 };

static cJSON *add_item(cJSON *items, const char *type)
{
    cJSON *item = must(cJSON_CreateObject());

    must(cJSON_AddStringToObject(item, "type", type));
    cJSON_AddItemToArray(items, item);
    return item;
}

static cJSON *add_box(cJSON *items, const char *type, int x, int y, int w, int h)
{
    cJSON *item = add_item(items, type);

    must(cJSON_AddNumberToObject(item, "x", x));
    must(cJSON_AddNumberToObject(item, "y", y));
    must(cJSON_AddNumberToObject(item, "w", MAX(w, 1)));
    must(cJSON_AddNumberToObject(item, "h", MAX(h, 1)));
    return item;
}

static void fill(cJSON *item)
{
    must(cJSON_AddTrueToObject(item, "fill"));
}

static void add_solid_corner(cJSON *items, int mark)
{
    const int points[3][2] = {{INSET, INSET}, {INSET + mark, INSET}, {INSET, INSET + mark}};
    cJSON *item = add_item(items, "polygon"), *list = must(cJSON_AddArrayToObject(item, "points"));

    for (size_t i = 0; i < COUNT(points); i++)
        cJSON_AddItemToArray(list, must(cJSON_CreateIntArray(points[i], 2)));
    fill(item);
}

static void add_open_corners(cJSON *items, int w, int h, int mark)
{
    for (int corner = 1; corner < 4; corner++) {
        bool right = corner & 1, bottom = corner & 2;
        int x = right ? w - INSET - mark : INSET, y = bottom ? h - INSET - mark : INSET;

        fill(add_box(items, "rect", x, bottom ? y + mark - 1 : y, mark, 1));
        fill(add_box(items, "rect", right ? x + mark - 1 : x, y, 1, mark));
    }
}

static void add_caption(cJSON *items, int w, int h, int mark)
{
    int x = INSET + (w >= h ? mark : 0), y = INSET + (w >= h ? 0 : mark);
    cJSON *item = add_box(items, "text", x, y, w - 2 * x, h - 2 * y);
    char text[32];

    snprintf(text, sizeof text,
             w < 48   ? "TOP\n%d\nx\n%d"
             : h < 32 ? "TOP %dx%d"
                      : "TOP\n%dx%d",
             w, h);
    must(cJSON_AddStringToObject(item, "text", text));
    must(cJSON_AddStringToObject(item, "font", "10x20"));
    must(cJSON_AddStringToObject(item, "overflow", "fit"));
    must(cJSON_AddStringToObject(item, "align", "center"));
    must(cJSON_AddStringToObject(item, "valign", "middle"));
}

/* With a wrong size or offset, a side of the border is missing. A wrong rotation or mirror setting
 * moves the solid corner. A wrong com_pins breaks up the text and the slope of that corner. */
cJSON *card_items(int width, int height)
{
    cJSON *items = must(cJSON_CreateArray());
    int mark = CLAMP(MIN(width, height) / 5, 3, 12);

    add_box(items, "rect", 0, 0, width, height);
    add_solid_corner(items, mark);
    add_open_corners(items, width, height, mark);
    add_caption(items, width, height, mark);
    return items;
}
