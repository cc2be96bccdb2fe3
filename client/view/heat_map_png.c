/* The heat map as an image: the panel enlarged, above a scale with ticks and a caption. */
#include <stdlib.h>

#include "client/view/heat_map.h"
#include "proto/base/alloc.h"

/* Indexes in the palette. The first HEAT_COLORS are the colours of the scale. */
enum { HEAT_COLORS = 253, BACKGROUND = HEAT_COLORS, FRAME, FOREGROUND, COLORS };

enum { MAP_SIZE = 640, MARGIN = 24, BAR = 14, TICK = 5, GAP = 8 };
enum { GLYPH_WIDTH = 5, GLYPH_HEIGHT = 7, DOT = 2 };
enum { ADVANCE = DOT * (GLYPH_WIDTH + 1), LINE = DOT * GLYPH_HEIGHT };

/* Only the daemon has fonts, so here are the few characters that the scale needs. */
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

struct picture {
    int width, height;
    uint8_t *pixels;
};

static void fill(struct picture *picture, struct box box, int color)
{
    for (int y = box.y; y < box.y + box.h; y++)
        for (int x = MAX(box.x, 0); x < MIN(box.x + box.w, picture->width); x++)
            picture->pixels[y * picture->width + x] = color;
}

static void draw_frame(struct picture *picture, struct box box)
{
    fill(picture, (struct box){box.x - 1, box.y - 1, box.w + 2, box.h + 2}, FRAME);
}

static void draw_glyph(struct picture *picture, char character, int left, int top)
{
    const char *found = strchr(characters, character);

    for (int y = 0; found && y < GLYPH_HEIGHT; y++)
        for (int x = 0; x < GLYPH_WIDTH; x++)
            if (glyphs[y][(found - characters) * GLYPH_WIDTH + x] == '#')
                fill(picture, (struct box){left + DOT * x, top + DOT * y, DOT, DOT}, FOREGROUND);
}

/* Centred on `middle`, but moved if it would leave the picture. */
static void draw_text(struct picture *picture, const char *text, int middle, int top)
{
    int width = (int)strlen(text) * ADVANCE - DOT;
    int left = CLAMP(middle - width / 2, GAP, picture->width - GAP - width);

    for (; *text; text++, left += ADVANCE)
        draw_glyph(picture, *text, left, top);
}

static int color_of(double fraction)
{
    return heat_round(fraction * (HEAT_COLORS - 1));
}

static void draw_map(struct picture *picture, const struct heat_map *heat, struct box box)
{
    int zoom = box.w / heat->width;

    draw_frame(picture, box);
    for (int y = 0; y < heat->height; y++)
        for (int x = 0; x < heat->width; x++)
            fill(picture, (struct box){box.x + zoom * x, box.y + zoom * y, zoom, zoom},
                 color_of(heat_fraction(heat, x, y)));
}

/* The smallest step of 1, 2 or 5 times a power of ten that gives at most four steps. */
static double tick_step(double worst)
{
    static const double factors[] = {2, 2.5, 2};
    double step = 1e-7;

    for (size_t i = 0; worst / step >= 5; i++)
        step *= factors[i % COUNT(factors)];
    return step;
}

static void draw_scale(struct picture *picture, double worst, struct box bar)
{
    int bottom = bar.y + bar.h;
    double step = tick_step(worst);

    draw_frame(picture, bar);
    for (int x = 0; x < bar.w; x++)
        fill(picture, (struct box){bar.x + x, bar.y, 1, bar.h}, color_of(x / (bar.w - 1.0)));
    for (int tick = 0; tick * step <= worst; tick++) {
        int x = bar.x + (tick ? (int)(tick * step / worst * (bar.w - 1)) : 0);
        struct buffer label = {0};

        heat_add_hours(&label, tick * step);
        fill(picture, (struct box){x - 1, bottom, 2, TICK}, FOREGROUND);
        draw_text(picture, label.data, x, bottom + TICK + GAP / 2);
        buffer_free(&label);
    }
    draw_text(picture, "WEIGHTED HOURS", picture->width / 2, bottom + TICK + 2 * GAP + LINE);
}

void heat_map_to_png(struct buffer *out, const struct heat_map *heat)
{
    struct rgb palette[COLORS] = {
        [BACKGROUND] = {24, 25, 31}, [FRAME] = {72, 75, 88}, [FOREGROUND] = {200, 204, 214}};
    int zoom = MAP_SIZE / MAX(heat->width, heat->height);
    struct box map = {MARGIN + (MAP_SIZE - zoom * heat->width) / 2, MARGIN, zoom * heat->width,
                      zoom * heat->height};
    struct box bar = {MARGIN, map.y + map.h + MARGIN, MAP_SIZE, BAR};
    struct picture picture = {MAP_SIZE + 2 * MARGIN, bar.y + BAR + TICK + 4 * GAP + 2 * LINE};

    for (int i = 0; i < HEAT_COLORS; i++)
        palette[i] = heat_color(i / (HEAT_COLORS - 1.0));
    picture.pixels = xcalloc(picture.height, picture.width);
    fill(&picture, (struct box){0, 0, picture.width, picture.height}, BACKGROUND);
    draw_map(&picture, heat, map);
    draw_scale(&picture, heat->worst, bar);
    encode_png_indexed(out, picture.pixels, picture.width, picture.height, palette);
    free(picture.pixels);
}
