#include "client/image/convert.h"

const char *const resize_names[] = {"fit", "fill", "actual", NULL};

enum { HALF = 128 };

/* One direction of the mapping from the image to the panel. */
struct axis {
    int64_t source, scaled; /* The image's length, before and after resizing. */
    int shown;              /* How much of that is on the panel, from the middle. */
};

/* What one pixel of the panel covers, in units of which a pixel of the image has `unit`. */
struct span {
    int64_t start, end, unit;
};

enum tone { TONE_CLEAR, TONE_DARK, TONE_LIGHT, TONES };

struct census {
    size_t pixels[TONES];
    size_t borders[TONES][TONES]; /* Pairs of neighbours, in both orders. */
};

static enum tone tone_of(const struct image *image, int x, int y, int solid)
{
    const struct pixel *pixel = image_at(image, x, y);

    return 2 * pixel->alpha <= solid ? TONE_CLEAR : pixel->grey < HALF ? TONE_DARK : TONE_LIGHT;
}

static void count_border(struct census *census, enum tone a, enum tone b)
{
    census->borders[a][b]++;
    census->borders[b][a]++;
}

/* `solid` is the alpha of the image's most opaque pixel. */
static struct census take_census(const struct image *image, int solid)
{
    struct census census = {0};

    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            enum tone tone = tone_of(image, x, y, solid);

            census.pixels[tone]++;
            count_border(&census, tone, tone_of(image, MAX(x - 1, 0), y, solid));
            count_border(&census, tone, tone_of(image, x, MAX(y - 1, 0), solid));
        }
    }
    return census;
}

/* A transparent ground is dark, so a dark logo on one would vanish. It is lit instead. If it has
 * dark and light parts side by side, rather than one drawn on the other, both are lit. */
static enum ink choose_ink(const struct census *census)
{
    size_t clear = census->pixels[TONE_CLEAR], light = census->pixels[TONE_LIGHT];
    size_t opaque = light + census->pixels[TONE_DARK];
    size_t dark_edge = census->borders[TONE_CLEAR][TONE_DARK];
    size_t light_edge = census->borders[TONE_CLEAR][TONE_LIGHT], edge = dark_edge + light_edge;

    if (8 * clear > opaque && 8 * MIN(dark_edge, light_edge) > edge &&
        2 * census->borders[TONE_DARK][TONE_LIGHT] < edge)
        return INK_BOTH;
    return light < clear && 4 * light < opaque ? INK_DARK : INK_LIGHT;
}

static enum ink find_ink(const struct image *image)
{
    size_t count = (size_t)image->width * image->height;
    int least = 255, most = 0;

    for (const struct pixel *pixel = image->pixels; pixel < image->pixels + count; pixel++) {
        least = MIN(least, pixel->alpha);
        most = MAX(most, pixel->alpha);
    }
    if (2 * least > most || !most)
        return most ? INK_LIGHT : INK_UNKNOWN;

    struct census census = take_census(image, most);
    return choose_ink(&census);
}

/* From 0 to 255 * 255. */
static int brightness(struct pixel pixel, enum ink ink)
{
    if (ink == INK_DARK)
        return pixel.grey < HALF ? pixel.alpha * 255 : 0;
    return pixel.alpha * (ink == INK_BOTH ? 255 : pixel.grey);
}

static void plan(const struct conversion *conversion, const struct image *image,
                 struct axis *across, struct axis *down)
{
    bool wider = image->width * conversion->height > image->height * conversion->width;
    bool by_width = wider == (conversion->resize == RESIZE_FIT);
    int to = by_width ? conversion->width : conversion->height;
    int from = by_width ? image->width : image->height;

    if (conversion->resize == RESIZE_ACTUAL)
        to = from;
    *across = (struct axis){image->width, MAX((image->width * to + from / 2) / from, 1)};
    *down = (struct axis){image->height, MAX((image->height * to + from / 2) / from, 1)};
    across->shown = MIN(across->scaled, conversion->width);
    down->shown = MIN(down->scaled, conversion->height);
}

/* Shrinking takes the mean of an area. Enlarging takes the nearest pixel, and keeps edges hard. */
static struct span span_at(const struct axis *axis, int at)
{
    int64_t start = (at + (axis->scaled - axis->shown) / 2) * axis->source;

    if (axis->scaled < axis->source)
        return (struct span){start, start + axis->source, axis->scaled};

    int64_t nearest = (start + axis->source / 2) / axis->scaled;
    return (struct span){nearest, nearest + 1, 1};
}

static int64_t overlap(struct span span, int pixel)
{
    return MIN(span.end, (pixel + 1) * span.unit) - MAX(span.start, pixel * span.unit);
}

static int mean(const struct image *image, struct span across, struct span down, enum ink ink)
{
    int64_t sum = 0, whole = (across.end - across.start) * (down.end - down.start) * 255;

    for (int y = down.start / down.unit; y * down.unit < down.end; y++) {
        int64_t row = 0;

        for (int x = across.start / across.unit; x * across.unit < across.end; x++)
            row += overlap(across, x) * brightness(*image_at(image, x, y), ink);
        sum += overlap(down, y) * row;
    }
    return (sum + whole / 2) / whole;
}

void convert(struct conversion *conversion, const struct image *image, struct bitmap *bitmap)
{
    struct axis across, down;

    if (conversion->ink == INK_UNKNOWN)
        conversion->ink = find_ink(image);
    plan(conversion, image, &across, &down);

    struct greys greys = {across.shown, down.shown};
    for (int y = 0; y < greys.height; y++) {
        for (int x = 0; x < greys.width; x++) {
            int grey = mean(image, span_at(&across, x), span_at(&down, y), conversion->ink);

            greys.at[y][x] = conversion->invert ? 255 - grey : grey;
        }
    }
    dither(&greys, conversion->dither, conversion->threshold, bitmap);
}
