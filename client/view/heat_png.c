/* The heat map as an image: the glass enlarged, over a scale with ticks and a caption. */
#include <stdlib.h>

#include "client/session/message.h"
#include "client/view/heat.h"
#include "proto/base/alloc.h"

/* Places in the palette. Those below HEATS are the heat's own colours. */
enum { HEATS = 253, PAPER = HEATS, FRAME, INK, COLORS };

enum { SPAN = 640, MARGIN = 24, BAR = 14, TICK = 5, GAP = 8 };
enum { GLYPH_WIDTH = 5, GLYPH_HEIGHT = 7, DOT = 2 };
enum { ADVANCE = DOT * (GLYPH_WIDTH + 1), LINE = DOT * GLYPH_HEIGHT };

/* The daemon has the fonts, and the scale needs only these. */
static const char characters[] = "0123456789. DEGHIORSTUW";
// clang-format off
static const char *const glyphs[GLYPH_HEIGHT] = {
    " ###   #   ### ####    # #####  ## ##### ###  ###           #### ##### ### #   # ###  ### ####  ##########   ##   #",
    "#   # ##  #   #    #  ## #     #       ##   ##   #          #   ##    #   ##   #  #  #   ##   ##      #  #   ##   #",
    "#   #  #      #    # # # #### #       # #   ##   #          #   ##    #    #   #  #  #   ##   ##      #  #   ##   #",
    "#   #  #     #  ### #  #     #####   #   ###  ####          #   ##### # ########  #  #   #####  ###   #  #   ## # #",
    "#   #  #    #      ######    ##   # #   #   #    #          #   ##    #   ##   #  #  #   ## #      #  #  #   ## # #",
    "#   #  #   #       #   # #   ##   # #   #   #   #  ##       #   ##    #   ##   #  #  #   ##  #     #  #  #   ## # #",
    " ###  ### #########    #  ###  ###  #    ###  ##   ##       #### ##### #####   # ###  ### #   #####   #   ###  # # ",
};
// clang-format on

struct sheet {
    int width, height;
    uint8_t *pixels;
};

static void fill(struct sheet *sheet, struct box box, int color)
{
    for (int y = box.y; y < box.y + box.h; y++)
        for (int x = MAX(box.x, 0); x < MIN(box.x + box.w, sheet->width); x++)
            sheet->pixels[y * sheet->width + x] = color;
}

static void draw_frame(struct sheet *sheet, struct box box)
{
    fill(sheet, (struct box){box.x - 1, box.y - 1, box.w + 2, box.h + 2}, FRAME);
}

static void draw_glyph(struct sheet *sheet, char character, int left, int top)
{
    const char *found = strchr(characters, character);

    for (int y = 0; found && y < GLYPH_HEIGHT; y++)
        for (int x = 0; x < GLYPH_WIDTH; x++)
            if (glyphs[y][(found - characters) * GLYPH_WIDTH + x] == '#')
                fill(sheet, (struct box){left + DOT * x, top + DOT * y, DOT, DOT}, INK);
}

/* Centred on `middle`, as far as the sheet allows. */
static void draw_text(struct sheet *sheet, const char *text, int middle, int top)
{
    int width = (int)strlen(text) * ADVANCE - DOT;
    int left = CLAMP(middle - width / 2, GAP, sheet->width - GAP - width);

    for (; *text; text++, left += ADVANCE)
        draw_glyph(sheet, *text, left, top);
}

static int color_of(double share)
{
    return heat_round(share * (HEATS - 1));
}

static void draw_map(struct sheet *sheet, const struct heat *heat, struct box box)
{
    int zoom = box.w / heat->width;

    draw_frame(sheet, box);
    for (int y = 0; y < heat->height; y++)
        for (int x = 0; x < heat->width; x++)
            fill(sheet, (struct box){box.x + zoom * x, box.y + zoom * y, zoom, zoom},
                 color_of(heat_share(heat, x, y)));
}

/* The least of 1, 2 or 5 times a power of ten that gives no more than four steps. */
static double tick_step(double worst)
{
    static const double factors[] = {2, 2.5, 2};
    double step = 1e-7;

    for (size_t i = 0; worst / step >= 5; i++)
        step *= factors[i % COUNT(factors)];
    return step;
}

static void draw_scale(struct sheet *sheet, double worst, struct box bar)
{
    int foot = bar.y + bar.h;
    double step = tick_step(worst);

    draw_frame(sheet, bar);
    for (int x = 0; x < bar.w; x++)
        fill(sheet, (struct box){bar.x + x, bar.y, 1, bar.h}, color_of(x / (bar.w - 1.0)));
    for (int tick = 0; tick * step <= worst; tick++) {
        int x = bar.x + (tick ? (int)(tick * step / worst * (bar.w - 1)) : 0);
        struct buffer label = {0};

        heat_add_hours(&label, tick * step);
        fill(sheet, (struct box){x - 1, foot, 2, TICK}, INK);
        draw_text(sheet, label.data, x, foot + TICK + GAP / 2);
        buffer_free(&label);
    }
    draw_text(sheet, "WEIGHTED HOURS", sheet->width / 2, foot + TICK + 2 * GAP + LINE);
}

void heat_to_png(struct buffer *out, const struct heat *heat)
{
    struct rgb palette[COLORS] = {
        [PAPER] = {24, 25, 31}, [FRAME] = {72, 75, 88}, [INK] = {200, 204, 214}};
    int zoom = SPAN / MAX(heat->width, heat->height);
    struct box map = {MARGIN + (SPAN - zoom * heat->width) / 2, MARGIN, zoom * heat->width,
                      zoom * heat->height};
    struct box bar = {MARGIN, map.y + map.h + MARGIN, SPAN, BAR};
    struct sheet sheet = {SPAN + 2 * MARGIN, bar.y + BAR + TICK + 4 * GAP + 2 * LINE};

    for (int i = 0; i < HEATS; i++)
        palette[i] = heat_color(i / (HEATS - 1.0));
    sheet.pixels = xcalloc(sheet.height, sheet.width);
    fill(&sheet, (struct box){0, 0, sheet.width, sheet.height}, PAPER);
    draw_map(&sheet, heat, map);
    draw_scale(&sheet, heat->worst, bar);
    encode_png_indexed(out, sheet.pixels, sheet.width, sheet.height, palette);
    free(sheet.pixels);
}
