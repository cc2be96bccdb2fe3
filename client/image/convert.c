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

/* A transparent ground is dark, so a dark logo on one would vanish. It is lit instead. */
static void settle_ink(struct conversion *conversion, const struct image *image)
{
    size_t count = (size_t)image->width * image->height, clear = 0, light = 0;

    for (const struct pixel *pixel = image->pixels; pixel < image->pixels + count; pixel++) {
        clear += pixel->alpha < HALF;
        light += pixel->alpha >= HALF && pixel->grey >= HALF;
    }
    if (clear < count)
        conversion->ink = light < clear && 4 * light < count - clear ? INK_DARK : INK_LIGHT;
}

/* From 0 to 255 * 255. */
static int brightness(struct pixel pixel, bool dark_ink)
{
    return pixel.alpha * (!dark_ink ? pixel.grey : pixel.grey < HALF ? 255 : 0);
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

static int mean(const struct image *image, struct span across, struct span down, bool dark_ink)
{
    int64_t sum = 0, whole = (across.end - across.start) * (down.end - down.start) * 255;

    for (int y = down.start / down.unit; y * down.unit < down.end; y++) {
        int64_t row = 0;

        for (int x = across.start / across.unit; x * across.unit < across.end; x++)
            row += overlap(across, x) * brightness(*image_at(image, x, y), dark_ink);
        sum += overlap(down, y) * row;
    }
    return (sum + whole / 2) / whole;
}

void convert(struct conversion *conversion, const struct image *image, struct bitmap *bitmap)
{
    struct axis across, down;

    if (conversion->ink == INK_UNKNOWN)
        settle_ink(conversion, image);
    plan(conversion, image, &across, &down);

    struct greys greys = {across.shown, down.shown};
    for (int y = 0; y < greys.height; y++) {
        for (int x = 0; x < greys.width; x++) {
            int grey =
                mean(image, span_at(&across, x), span_at(&down, y), conversion->ink == INK_DARK);

            greys.at[y][x] = conversion->invert ? 255 - grey : grey;
        }
    }
    dither(&greys, conversion->dither, conversion->threshold, bitmap);
}
