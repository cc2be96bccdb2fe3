/* From an image's greys to a panel's pixels. */
#pragma once

#include "client/image/dither.h"
#include "client/image/transparency.h"

enum resize { RESIZE_FIT, RESIZE_FILL, RESIZE_ACTUAL };

extern const char *const resize_names[]; /* In that order, and ending with NULL. */

struct conversion {
    int width, height; /* The panel's. */
    enum resize resize;
    enum dither dither; /* DITHER_AUTO lasts until the first frame that needs dithering. */
    int threshold;      /* The darkest grey that DITHER_THRESHOLD lights. */
    bool invert;

    /* Zero at first. It is chosen only once, so that an animation does not flicker. */
    struct lighting lighting;
};

/* The result is the visible part of the image. The caller centres it on the panel. */
void convert(struct conversion *conversion, const struct image *image, struct canvas *canvas);
