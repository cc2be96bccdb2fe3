/* Showing greys with pixels that are lit or dark. Pure black and white always stay as they are. */
#pragma once

#include "proto/canvas.h"

enum dither { DITHER_FLOYD_STEINBERG, DITHER_ORDERED, DITHER_THRESHOLD };

extern const char *const dither_names[]; /* In that order, and ending with NULL. */

struct greys {
    int width, height;
    uint8_t at[LIMIT_HEIGHT][LIMIT_WIDTH];
};

void dither(const struct greys *greys, enum dither method, int threshold, struct canvas *canvas);
