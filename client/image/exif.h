/* Which way up a camera was held. */
#pragma once

#include "client/image/image.h"

/* What to do to the stored picture, in this order. Zeroed, it does nothing. */
struct orientation {
    bool transposed, mirrored, flipped;
};

/* Reads a JPEG's APP1 segment. False if it gives no valid orientation. */
bool exif_orientation(const uint8_t *segment, size_t length, struct orientation *orientation);

/* Where the stored pixel at x, y belongs in the upright image. */
static inline struct pixel *oriented_at(const struct image *upright, struct orientation orientation,
                                        int x, int y)
{
    int across = orientation.transposed ? y : x;
    int down = orientation.transposed ? x : y;

    return image_at(upright, orientation.mirrored ? upright->width - 1 - across : across,
                    orientation.flipped ? upright->height - 1 - down : down);
}
