#include "client/layout.h"

#include <stdio.h>

#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

enum {
    MARGIN_X = 2, /* These two leave room for the shift against burn-in. */
    MARGIN_Y = 1,
    YELLOW = 16, /* The rows at the top of two-colour glass. */
    ICON = 8,
    GAP = 4,
};

static struct box within_margins(struct size size)
{
    return (struct box){MARGIN_X, MARGIN_Y, size.width - 2 * MARGIN_X, size.height - 2 * MARGIN_Y};
}

/* Each of these cuts a piece off a box, and then a gap, and returns the piece. */
static struct box cut_top(struct box *box, int height, int gap)
{
    struct box piece = {box->x, box->y, box->w, height};

    box->y += height + gap;
    box->h -= height + gap;
    return piece;
}

static struct box cut_bottom(struct box *box, int height, int gap)
{
    box->h -= height + gap;
    return (struct box){box->x, box->y + box->h + gap, box->w, height};
}

static struct box cut_left(struct box *box, int width, int gap)
{
    struct box piece = {box->x, box->y, width, box->h};

    box->x += width + gap;
    box->w -= width + gap;
    return piece;
}

static struct box cut_right(struct box *box, int width, int gap)
{
    box->w -= width + gap;
    return (struct box){box->x + box->w + gap, box->y, width, box->h};
}

/* Without a font, the text is as large as fits. */
static cJSON *fill_text(cJSON *item, const char *text, const char *font, const char *align)
{
    put_text(item, "text", text);
    put_text(item, "font", font);
    put_text(item, "overflow", "fit");
    put_text(item, "align", align);
    put_text(item, "valign", "middle");
    return item;
}

static cJSON *add_text(cJSON *request, struct box box, const char *text, const char *font,
                       const char *align)
{
    return fill_text(request_add_box(request, "text", box), text, font, align);
}

/* Lines that came as lines may be a table, so they stay flush with each other. */
static const char *centred(const char *text)
{
    return strchr(text, '\n') ? "block" : "center";
}

static cJSON *add_icon(cJSON *request, struct box box, const char *name, int scale)
{
    int x = box.x + (box.w - ICON * scale) / 2, y = box.y + (box.h - ICON * scale) / 2;
    cJSON *item = request_add_item(request, "icon");

    put_number(item, "x", x);
    put_number(item, "y", y);
    put_text(item, "name", name);
    put_number(item, "scale", scale);
    return item;
}

cJSON *layout_text(const char *text)
{
    cJSON *request = request_new("draw");

    fill_text(request_add_item(request, "text"), text, NULL, centred(text));
    return request;
}

/* A lit band, with the icon and as much of a title as there is room for. */
static void add_banner(cJSON *request, struct box band, const char *icon, const char *title)
{
    bool tall = band.h >= 13;
    int letter = tall ? 8 : 5, room = band.w - ICON - 2 * GAP;
    int width = MIN(utf8_length(title) * letter, (size_t)MAX(room, 0));
    cJSON *ground = request_add_box(request, "rect", band);

    put_bool(ground, "fill", true);
    put_number(ground, "radius", 2);
    if (width == 0 || room < 20) {
        put_text(add_icon(request, band, icon, 1), "color", "off");
        return;
    }
    cut_left(&band, (band.w - ICON - GAP - width) / 2, 0);
    put_text(add_icon(request, cut_left(&band, ICON, GAP), icon, 1), "color", "off");
    band.w = width;
    put_text(add_text(request, band, title, tall ? "bold" : "5x8", "left"), "color", "off");
}

cJSON *layout_alert(struct size size, const char *icon, const char *title, const char *text)
{
    cJSON *request = request_new("draw");
    struct box rest = within_margins(size);

    if (size.height >= 48) {
        add_banner(request, cut_top(&rest, YELLOW - 2 * MARGIN_Y, 2), icon,
                   title ? title : "ALERT");
    } else if (size.height >= 32 && (title || size.width < 96)) {
        add_banner(request, cut_top(&rest, ICON + 2, 1), icon, title ? title : "ALERT");
    } else {
        int scale = size.height >= 32 ? 3 : 1;

        add_icon(request, cut_left(&rest, ICON * scale, GAP), icon, scale);
    }
    add_text(request, rest, text, NULL, centred(text));
    return request;
}

/* The font is chosen for "100%", so that the figures keep their size as they count. */
static const struct figures {
    const char *font;
    int width, height;
} figure_fonts[] = {
    {"10x20", 40, 20}, {"bold", 32, 13}, {"6x10", 24, 10}, {"5x8", 20, 8}, {"4x6", 16, 6},
};

static const struct figures *figures_for(int width, int height)
{
    const struct figures *figures = figure_fonts;

    while (figures < figure_fonts + COUNT(figure_fonts) - 1 &&
           (figures->width > width || figures->height > height))
        figures++;
    return figures;
}

static void add_percent(cJSON *request, struct box box, double percent, const char *align)
{
    const struct figures *figures = figures_for(box.w, box.h);
    char text[16];

    /* Rounded down, so that 100% means done. */
    snprintf(text, sizeof text, "%d%s", (int)percent, box.w >= figures->width ? "%" : "");
    cJSON *item = add_text(request, box, text, figures->font, align);
    put_number(item, "scale", CLAMP(MIN(box.w / figures->width, box.h / figures->height), 1, 2));
}

static void add_label_beside_percent(cJSON *request, struct box row, double percent,
                                     const char *label)
{
    const struct figures *figures = figures_for(row.w / 3, MIN(row.h, 13));

    add_percent(request, cut_right(&row, figures->width, 2), percent, "right");
    add_text(request, row, label, "7x13", "left");
}

cJSON *layout_progress(struct size size, double percent, const char *label)
{
    cJSON *request = request_new("draw");
    struct box rest = within_margins(size);
    int thickness =
        CLAMP(MIN(size.height * 5 / 16, size.width / 3), 5, size.height >= 64 ? 14 : 10);

    put_number(request_add_box(request, "bar", cut_bottom(&rest, thickness, 1)), "value", percent);
    if (*label && size.height < 48) {
        add_label_beside_percent(request, rest, percent, label);
        return request;
    }
    if (*label) {
        int height = size.height > size.width ? rest.h / 2 : YELLOW - MARGIN_Y;

        add_text(request, cut_top(&rest, height, 0), label, "7x13", "center");
    } else if (size.height == 64) {
        cut_top(&rest, YELLOW - MARGIN_Y, 0);
    }
    add_percent(request, rest, percent, "center");
    return request;
}

/* The code takes the whole of the short side: a phone needs every pixel of it. */
cJSON *layout_qr(struct size size, const char *title, const char *text)
{
    cJSON *request = request_new("draw");
    cJSON *code = request_add_item(request, "qr");
    struct box rest = within_margins(size);
    int side = MIN(size.width, size.height);
    int x = (size.width - side) / 2, y = (size.height - side) / 2;

    if (title && rest.w - side >= 20) {
        x = cut_left(&rest, side, 2).x;
        add_text(request, rest, title, "10x20", "center");
    } else if (title && rest.h - side >= 8) {
        y = cut_top(&rest, side, 1).y;
        add_text(request, rest, title, "10x20", "center");
    }
    put_number(code, "x", x);
    put_number(code, "y", y);
    put_number(code, "size", side);
    put_text(code, "text", text);
    return request;
}

cJSON *layout_log(const char *lines)
{
    cJSON *request = request_new("draw");
    cJSON *item = request_add_item(request, "text");

    put_text(item, "text", lines);
    put_text(item, "font", "5x8");
    put_text(item, "overflow", "tail");
    return request;
}
