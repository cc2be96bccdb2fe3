#include "client/image/dither.h"

#include <stdlib.h>

const char *const dither_names[] = {"floyd-steinberg", "ordered", "threshold", NULL};

enum {
    TONE_WIDTH = 16,     /* Greys that differ by no more than this are one tone. */
    CONTRAST_LEAST = 96, /* Between the two tones. */
    EDGE_REACH = 3,      /* Pixels from the middle of a soft edge to each tone. */
};

/* The most common grey of the 128 that start at `first`. On a tie, it is `usual`. */
static int commonest(const int *counts, int first, int usual)
{
    for (int grey = first; grey < first + 128; grey++)
        usual = counts[grey] > counts[usual] ? grey : usual;
    return usual;
}

static bool is_on_edge(const struct greys *greys, int x, int y, int dark, int light)
{
    int low = 255, high = 0;

    for (int v = MAX(y - EDGE_REACH, 0); v <= MIN(y + EDGE_REACH, greys->height - 1); v++) {
        for (int u = MAX(x - EDGE_REACH, 0); u <= MIN(x + EDGE_REACH, greys->width - 1); u++) {
            low = MIN(low, greys->at[v][u]);
            high = MAX(high, greys->at[v][u]);
        }
    }
    return low <= dark + 2 * TONE_WIDTH && high >= light - 2 * TONE_WIDTH;
}

/* Shades are counted against the rarer tone, so that a wide background does not hide them. */
bool dither_is_needed(const struct greys *greys)
{
    int counts[256] = {0}, area = greys->width * greys->height, darks = 0, lights = 0, shades = 0;

    for (int i = 0; i < area; i++)
        counts[greys->at[i / greys->width][i % greys->width]]++;

    int dark = commonest(counts, 0, 0), light = commonest(counts, 128, 255);
    for (int i = 0; i < area; i++) {
        int x = i % greys->width, y = i / greys->width, grey = greys->at[y][x];

        if (abs(grey - dark) <= TONE_WIDTH)
            darks++;
        else if (abs(grey - light) <= TONE_WIDTH)
            lights++;
        else
            shades += !is_on_edge(greys, x, y, dark, light);
    }
    if (!darks || !lights)
        return counts[0] + counts[255] < area;
    return light - dark < CONTRAST_LEAST || 3 * (darks + lights) < 2 * area ||
           8 * shades > MIN(darks, lights);
}

/* Bayer's 8x8 matrix, scaled to 2..254: the bits of x ^ y and of y, interleaved and reversed. */
static int ordered_threshold(int x, int y)
{
    int rank = 0;

    for (int bit = 0; bit < 3; bit++)
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return 4 * rank + 2;
}

/* The direction changes with each row, which avoids the diagonal patterns of Floyd-Steinberg
 * dithering. Errors are in sixteenths, with a spare column on each side. */
static void diffuse_row(const struct greys *greys, int y, int *here, int *below,
                        struct canvas *canvas)
{
    int step = y % 2 ? -1 : 1;

    for (int x = y % 2 ? greys->width - 1 : 0; x >= 0 && x < greys->width; x += step) {
        int grey = greys->at[y][x];
        /* Pure black and white take no error, which would put dots on a logo's background. */
        int wanted = grey == 0 || grey == 255 ? grey : grey + here[x] / 16;
        int error = wanted < 128 ? wanted : wanted - 255;

        if (wanted >= 128)
            canvas_light(canvas, x, y);
        here[x + step] += 7 * error;
        below[x - step] += 3 * error;
        below[x] += 5 * error;
        below[x + step] += error;
    }
}

static void diffuse(const struct greys *greys, struct canvas *canvas)
{
    int errors[2][LIMIT_WIDTH + 2] = {{0}};

    for (int y = 0; y < greys->height; y++) {
        diffuse_row(greys, y, errors[y % 2] + 1, errors[!(y % 2)] + 1, canvas);
        memset(errors[y % 2], 0, sizeof errors[0]);
    }
}

void dither(const struct greys *greys, enum dither method, int threshold, struct canvas *canvas)
{
    canvas_init(canvas, greys->width, greys->height);
    if (method == DITHER_FLOYD_STEINBERG) {
        diffuse(greys, canvas);
        return;
    }
    for (int y = 0; y < greys->height; y++)
        for (int x = 0; x < greys->width; x++)
            if (greys->at[y][x] >= (method == DITHER_ORDERED ? ordered_threshold(x, y) : threshold))
                canvas_light(canvas, x, y);
}
