#include "client/image/ink.h"

enum { HALF = 128, GREYS = 256 };
enum { LEAST_CONTRAST = 20 }; /* Greys that are closer than this are one colour with noise. */

enum tone { TONE_CLEAR, TONE_DARK, TONE_LIGHT, TONES };

/* Greys from `low` are dark, and from `cut` light. From `high` on, they count as clear. */
struct band {
    int low, cut, high;
};

struct survey {
    const struct image *image;
    int solid;            /* The alpha of the most opaque pixel. */
    size_t pixels[GREYS]; /* Of those that are more than half as opaque. */
};

struct census {
    size_t pixels[TONES];
    size_t borders[TONES][TONES]; /* Pairs of neighbours, in both orders. */
};

static enum tone tone_of(const struct survey *survey, struct band band, int x, int y)
{
    const struct pixel *pixel = image_at(survey->image, x, y);

    if (2 * pixel->alpha <= survey->solid || pixel->grey < band.low || pixel->grey >= band.high)
        return TONE_CLEAR;
    return pixel->grey < band.cut ? TONE_DARK : TONE_LIGHT;
}

static void count_border(struct census *census, enum tone a, enum tone b)
{
    census->borders[a][b]++;
    census->borders[b][a]++;
}

static struct census take_census(const struct survey *survey, struct band band)
{
    struct census census = {0};

    for (int y = 0; y < survey->image->height; y++) {
        for (int x = 0; x < survey->image->width; x++) {
            enum tone tone = tone_of(survey, band, x, y);

            census.pixels[tone]++;
            count_border(&census, tone, tone_of(survey, band, MAX(x - 1, 0), y));
            count_border(&census, tone, tone_of(survey, band, x, MAX(y - 1, 0)));
        }
    }
    return census;
}

/* If it has dark and light parts side by side, rather than one drawn on the other, both are lit. */
static enum ink_kind choose_for_shape(const struct survey *survey)
{
    struct census census = take_census(survey, (struct band){0, HALF, GREYS});
    size_t clear = census.pixels[TONE_CLEAR], light = census.pixels[TONE_LIGHT];
    size_t opaque = light + census.pixels[TONE_DARK];
    size_t dark_edge = census.borders[TONE_CLEAR][TONE_DARK];
    size_t light_edge = census.borders[TONE_CLEAR][TONE_LIGHT], edge = dark_edge + light_edge;

    if (8 * clear > opaque && 8 * MIN(dark_edge, light_edge) > edge &&
        2 * census.borders[TONE_DARK][TONE_LIGHT] < edge)
        return INK_BOTH;
    return light < clear && 4 * light < opaque ? INK_DARK : INK_LIGHT;
}

struct share {
    double pixels, mean;
};

static struct share share_of(const struct survey *survey, int low, int high)
{
    double pixels = 0, sum = 0;

    for (int grey = low; grey < high; grey++) {
        pixels += survey->pixels[grey];
        sum += (double)survey->pixels[grey] * grey;
    }
    return (struct share){pixels, sum / MAX(pixels, 1)};
}

/* Otsu's method: the cut that best parts a band into two tones. False if it holds only one. */
static bool find_cut(const struct survey *survey, struct band *band)
{
    double best = 0, contrast = 0;

    for (int cut = band->low + 1; cut < band->high; cut++) {
        struct share dark = share_of(survey, band->low, cut);
        struct share light = share_of(survey, cut, band->high);
        double gap = light.mean - dark.mean, score = dark.pixels * light.pixels * gap * gap;

        if (score > best) {
            best = score;
            contrast = gap;
            band->cut = cut;
        }
    }
    return contrast >= LEAST_CONTRAST;
}

/* What smooths an edge is thin, and lies along the outside. */
static bool is_fringe(const struct census *census, enum tone tone)
{
    size_t inner = census->borders[TONE_DARK][TONE_LIGHT];

    return census->pixels[tone] < 2 * inner && 2 * census->borders[TONE_CLEAR][tone] > inner;
}

/* Whether one tone is drawn on the other, as letters on a badge, or meets it broadly, as hair does
 * a face. */
static bool has_detail(const struct survey *survey, struct band band)
{
    struct census census = take_census(survey, band);
    const size_t *outer = census.borders[TONE_CLEAR];

    return 4 * census.borders[TONE_DARK][TONE_LIGHT] > MIN(outer[TONE_DARK], outer[TONE_LIGHT]) &&
           !is_fringe(&census, census.pixels[TONE_DARK] < census.pixels[TONE_LIGHT] ? TONE_DARK
                                                                                    : TONE_LIGHT);
}

static struct ink outlined(const struct survey *survey, int cut)
{
    double dark = share_of(survey, 0, cut).mean, light = share_of(survey, cut, GREYS).mean;
    struct ink ink = {INK_OUTLINED};

    for (int grey = 0; grey < GREYS; grey++)
        ink.levels[grey] = CLAMP((grey - dark) * 255 / (light - dark) + 0.5, 0, 255);
    return ink;
}

static struct ink plain(enum ink_kind kind)
{
    struct ink ink = {kind};

    for (int grey = 0; grey < GREYS; grey++)
        ink.levels[grey] = kind == INK_BOTH ? 255 : kind == INK_DARK ? 255 * (grey < HALF) : grey;
    return ink;
}

static struct ink choose(const struct survey *survey)
{
    static const struct {
        enum ink_kind kind;
        struct band band;
    } lit_alike[] = {
        {INK_DARK, {0, .high = HALF}},
        {INK_BOTH, {0, .high = GREYS}},
        {INK_BOTH, {0, .high = HALF}},
        {INK_BOTH, {HALF, .high = GREYS}},
    };
    enum ink_kind kind = choose_for_shape(survey);

    for (size_t i = 0; i < COUNT(lit_alike); i++) {
        struct band band = lit_alike[i].band;

        if (lit_alike[i].kind == kind && find_cut(survey, &band) && has_detail(survey, band))
            return outlined(survey, band.cut);
    }
    return plain(kind);
}

struct ink ink_find(const struct image *image)
{
    const struct pixel *end = image->pixels + image_area(image);
    struct survey survey = {image};
    int least = 255;

    for (const struct pixel *pixel = image->pixels; pixel < end; pixel++) {
        least = MIN(least, pixel->alpha);
        survey.solid = MAX(survey.solid, pixel->alpha);
    }
    if (2 * least > survey.solid || !survey.solid)
        return plain(survey.solid ? INK_LIGHT : INK_UNKNOWN);
    for (const struct pixel *pixel = image->pixels; pixel < end; pixel++)
        survey.pixels[pixel->grey] += 2 * pixel->alpha > survey.solid;
    return choose(&survey);
}
