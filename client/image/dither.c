#include "client/image/dither.h"

const char *const dither_names[] = {"floyd-steinberg", "ordered", "threshold", NULL};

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
