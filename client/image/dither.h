/* Showing greys with pixels that are lit or dark. Pure black and white always stay as they are. */
#pragma once

#include "proto/canvas.h"

enum dither { DITHER_FLOYD_STEINBERG, DITHER_ORDERED, DITHER_THRESHOLD, DITHER_AUTO };

extern const char *const dither_names[]; /* In that order up to DITHER_AUTO, which is NULL. */

struct greys {
    int width, height;
    uint8_t at[LIMIT_HEIGHT][LIMIT_WIDTH];
};

/* False for art that is nearly two-tone, whose edges dithering would only make ragged. */
bool dither_is_needed(const struct greys *greys);

/* `method` is not DITHER_AUTO. */
void dither(const struct greys *greys, enum dither method, int threshold, struct canvas *canvas);
