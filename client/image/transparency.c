#include "client/image/transparency.h"

enum { HALF = 128, GREYS = 256 };
enum { MIN_CONTRAST = 20 }; /* Greys that are closer than this are one colour with noise. */

enum tone { TONE_CLEAR, TONE_DARK, TONE_LIGHT, TONES };

/* Greys from `low` are dark, and from `cut` light. Greys outside low..high count as clear. */
struct band {
    int low, cut, high;
};

struct histogram {
    const struct image *image;
    int max_alpha;        /* The alpha of the most opaque pixel. */
    size_t pixels[GREYS]; /* Counts only pixels with more than half of that alpha. */
};

struct tone_counts {
    size_t pixels[TONES];
    size_t borders[TONES][TONES]; /* Pairs of neighbours, in both orders. */
};

static enum tone tone_of(const struct histogram *histogram, struct band band, int x, int y)
{
    const struct pixel *pixel = image_at(histogram->image, x, y);

    if (2 * pixel->alpha <= histogram->max_alpha || pixel->grey < band.low ||
        pixel->grey >= band.high)
        return TONE_CLEAR;
    return pixel->grey < band.cut ? TONE_DARK : TONE_LIGHT;
}

static void count_border(struct tone_counts *counts, enum tone a, enum tone b)
{
    counts->borders[a][b]++;
    counts->borders[b][a]++;
}

static struct tone_counts count_tones(const struct histogram *histogram, struct band band)
{
    struct tone_counts counts = {0};

    for (int y = 0; y < histogram->image->height; y++) {
        for (int x = 0; x < histogram->image->width; x++) {
            enum tone tone = tone_of(histogram, band, x, y);

            counts.pixels[tone]++;
            count_border(&counts, tone, tone_of(histogram, band, MAX(x - 1, 0), y));
            count_border(&counts, tone, tone_of(histogram, band, x, MAX(y - 1, 0)));
        }
    }
    return counts;
}

/* If dark and light parts are side by side, and not one on top of the other, both are lit. */
static enum lighting_kind choose_for_shape(const struct histogram *histogram)
{
    struct tone_counts counts = count_tones(histogram, (struct band){0, HALF, GREYS});
    size_t clear = counts.pixels[TONE_CLEAR], light = counts.pixels[TONE_LIGHT];
    size_t opaque = light + counts.pixels[TONE_DARK];
    size_t dark_edge = counts.borders[TONE_CLEAR][TONE_DARK];
    size_t light_edge = counts.borders[TONE_CLEAR][TONE_LIGHT], edge = dark_edge + light_edge;

    if (8 * clear > opaque && 8 * MIN(dark_edge, light_edge) > edge &&
        2 * counts.borders[TONE_DARK][TONE_LIGHT] < edge)
        return LIGHTING_ALL;
    return light < clear && 4 * light < opaque ? LIGHTING_DARK_PARTS : LIGHTING_NORMAL;
}

struct band_stats {
    double pixels, mean;
};

static struct band_stats stats_of(const struct histogram *histogram, int low, int high)
{
    double pixels = 0, sum = 0;

    for (int grey = low; grey < high; grey++) {
        pixels += histogram->pixels[grey];
        sum += (double)histogram->pixels[grey] * grey;
    }
    return (struct band_stats){pixels, sum / MAX(pixels, 1)};
}

/* Otsu's method: finds the cut that best splits a band into two tones. False if it has only one. */
static bool find_cut(const struct histogram *histogram, struct band *band)
{
    double best = 0, contrast = 0;

    for (int cut = band->low + 1; cut < band->high; cut++) {
        struct band_stats dark = stats_of(histogram, band->low, cut);
        struct band_stats light = stats_of(histogram, cut, band->high);
        double gap = light.mean - dark.mean, score = dark.pixels * light.pixels * gap * gap;

        if (score > best) {
            best = score;
            contrast = gap;
            band->cut = cut;
        }
    }
    return contrast >= MIN_CONTRAST;
}

/* Whether a tone is only anti-aliasing, which is thin and lies along the outside of the shape. */
static bool is_fringe(const struct tone_counts *counts, enum tone tone)
{
    size_t inner = counts->borders[TONE_DARK][TONE_LIGHT];

    return counts->pixels[tone] < 2 * inner && 2 * counts->borders[TONE_CLEAR][tone] > inner;
}

/* Whether one tone is drawn on the other, like letters on a badge, or shares a long border with it,
 * like hair and a face. */
static bool has_detail(const struct histogram *histogram, struct band band)
{
    struct tone_counts counts = count_tones(histogram, band);
    const size_t *outer = counts.borders[TONE_CLEAR];

    return 4 * counts.borders[TONE_DARK][TONE_LIGHT] > MIN(outer[TONE_DARK], outer[TONE_LIGHT]) &&
           !is_fringe(&counts, counts.pixels[TONE_DARK] < counts.pixels[TONE_LIGHT] ? TONE_DARK
                                                                                    : TONE_LIGHT);
}

static struct lighting outlined(const struct histogram *histogram, int cut)
{
    double dark = stats_of(histogram, 0, cut).mean, light = stats_of(histogram, cut, GREYS).mean;
    struct lighting lighting = {LIGHTING_OUTLINED};

    for (int grey = 0; grey < GREYS; grey++)
        lighting.levels[grey] = CLAMP((grey - dark) * 255 / (light - dark) + 0.5, 0, 255);
    return lighting;
}

static struct lighting plain(enum lighting_kind kind)
{
    struct lighting lighting = {kind};

    for (int grey = 0; grey < GREYS; grey++)
        lighting.levels[grey] = kind == LIGHTING_ALL          ? 255
                                : kind == LIGHTING_DARK_PARTS ? 255 * (grey < HALF)
                                                              : grey;
    return lighting;
}

static struct lighting choose(const struct histogram *histogram)
{
    static const struct {
        enum lighting_kind kind;
        struct band band;
    } uniform_bands[] = {
        {LIGHTING_DARK_PARTS, {0, .high = HALF}},
        {LIGHTING_ALL, {0, .high = GREYS}},
        {LIGHTING_ALL, {0, .high = HALF}},
        {LIGHTING_ALL, {HALF, .high = GREYS}},
    };
    enum lighting_kind kind = choose_for_shape(histogram);

    for (size_t i = 0; i < COUNT(uniform_bands); i++) {
        struct band band = uniform_bands[i].band;

        if (uniform_bands[i].kind == kind && find_cut(histogram, &band) &&
            has_detail(histogram, band))
            return outlined(histogram, band.cut);
    }
    return plain(kind);
}

struct lighting transparency_choose_lighting(const struct image *image)
{
    const struct pixel *end = image->pixels + image_area(image);
    struct histogram histogram = {image};
    int min_alpha = 255;

    for (const struct pixel *pixel = image->pixels; pixel < end; pixel++) {
        min_alpha = MIN(min_alpha, pixel->alpha);
        histogram.max_alpha = MAX(histogram.max_alpha, pixel->alpha);
    }
    if (2 * min_alpha > histogram.max_alpha || !histogram.max_alpha)
        return plain(histogram.max_alpha ? LIGHTING_NORMAL : LIGHTING_UNKNOWN);
    for (const struct pixel *pixel = image->pixels; pixel < end; pixel++)
        histogram.pixels[pixel->grey] += 2 * pixel->alpha > histogram.max_alpha;
    return choose(&histogram);
}
