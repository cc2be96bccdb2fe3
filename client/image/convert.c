#include "client/image/convert.h"

const char *const resize_names[] = {"fit", "fill", "actual", NULL};

enum { HALF = 128 };

/* One direction of the mapping from the image to the panel. */
struct axis {
    int64_t source, scaled; /* The image's length, before and after resizing. */
    int shown;              /* How much of that fits on the panel. The middle is shown. */
};

/* The part of the image that one panel pixel covers. An image pixel is `unit` long. */
struct span {
    int64_t start, end, unit;
};

static void plan_axes(const struct conversion *conversion, const struct image *image,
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

static int mean(const struct image *image, struct span across, struct span down,
                const uint8_t *levels)
{
    int64_t sum = 0, whole = (across.end - across.start) * (down.end - down.start) * 255;

    for (int y = down.start / down.unit; y * down.unit < down.end; y++) {
        int64_t row = 0;

        for (int x = across.start / across.unit; x * across.unit < across.end; x++) {
            const struct pixel *pixel = image_at(image, x, y);

            row += overlap(across, x) * pixel->alpha * levels[pixel->grey];
        }
        sum += overlap(down, y) * row;
    }
    return (sum + whole / 2) / whole;
}

static void resize(const struct image *image, const struct axis *across, const struct axis *down,
                   const uint8_t *levels, struct greys *greys)
{
    greys->width = across->shown;
    greys->height = down->shown;
    for (int y = 0; y < greys->height; y++)
        for (int x = 0; x < greys->width; x++)
            greys->at[y][x] = mean(image, span_at(across, x), span_at(down, y), levels);
}

/* Whether a position is at the edge of the image. An edge made by cropping does not count. */
static bool is_end(const struct axis *axis, int at)
{
    return axis->shown == axis->scaled && (at == 0 || at == axis->shown - 1);
}

static bool is_beside_clear(const struct greys *opacity, int x, int y)
{
    return opacity->at[y][MAX(x - 1, 0)] < HALF ||
           opacity->at[y][MIN(x + 1, opacity->width - 1)] < HALF ||
           opacity->at[MAX(y - 1, 0)][x] < HALF ||
           opacity->at[MIN(y + 1, opacity->height - 1)][x] < HALF;
}

static void outline(const struct image *image, const struct axis *across, const struct axis *down,
                    struct greys *greys)
{
    uint8_t all_lit[256];
    struct greys opacity;

    memset(all_lit, 255, sizeof all_lit);
    resize(image, across, down, all_lit, &opacity);
    for (int y = 0; y < opacity.height; y++)
        for (int x = 0; x < opacity.width; x++)
            if (opacity.at[y][x] >= HALF &&
                (is_end(across, x) || is_end(down, y) || is_beside_clear(&opacity, x, y)))
                greys->at[y][x] = 255;
}

static struct axis not_enlarged(struct axis axis)
{
    int64_t scaled = MIN(axis.scaled, axis.source);

    return (struct axis){axis.source, scaled, MAX(axis.shown * scaled / axis.scaled, 1)};
}

/* Enlarging would make a soft edge so wide that it counts as a shade. */
static bool has_shades(const struct conversion *conversion, const struct image *image,
                       struct axis across, struct axis down)
{
    struct greys greys;

    across = not_enlarged(across);
    down = not_enlarged(down);
    resize(image, &across, &down, conversion->lighting.levels, &greys);
    return dither_is_needed(&greys);
}

void convert(struct conversion *conversion, const struct image *image, struct canvas *canvas)
{
    struct axis across, down;
    struct greys greys;

    if (conversion->lighting.kind == LIGHTING_UNKNOWN)
        conversion->lighting = transparency_choose_lighting(image);
    plan_axes(conversion, image, &across, &down);
    if (conversion->dither == DITHER_AUTO && has_shades(conversion, image, across, down))
        conversion->dither = DITHER_FLOYD_STEINBERG;
    resize(image, &across, &down, conversion->lighting.levels, &greys);
    if (conversion->lighting.kind == LIGHTING_OUTLINED)
        outline(image, &across, &down, &greys);
    for (int y = 0; conversion->invert && y < greys.height; y++)
        for (int x = 0; x < greys.width; x++)
            greys.at[y][x] = 255 - greys.at[y][x];
    dither(&greys, conversion->dither == DITHER_AUTO ? DITHER_THRESHOLD : conversion->dither,
           conversion->threshold, canvas);
}
