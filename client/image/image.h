/* Reading image files, which are recognised by their content. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "proto/base/util.h"

enum {
    IMAGE_MAX_BYTES = 64 << 20,
    IMAGE_MAX_SIDE = 16384,
    IMAGE_MAX_PIXELS = 70 * 1000 * 1000, /* A camera of "64 megapixels" has a few more. */
    /* Frames times pixels. A small file can ask for hours of decoding. */
    IMAGE_MAX_ANIMATED_PIXELS = 500 * 1000 * 1000,
};

struct pixel {
    uint8_t grey, alpha;
};

struct image {
    int width, height;
    struct pixel *pixels; /* Rows from the top. */
};

/* What to do to a stored picture to set it upright, in this order. Zeroed, it does nothing. */
struct orientation {
    bool transposed, mirrored, flipped;
};

struct image_reader {
    /* The caller sets these, and zeroes the rest. A NUL must follow the bytes. */
    const uint8_t *bytes;
    size_t length;
    int max_pixels;
    int min_side; /* Both sides may be shrunk as far as this to save time; 0 forbids it. */
    /* Gets each frame, upright. To stop, it returns the result of image_fail(). Damage may
     * come to light later, so nothing should be shown until image_read() has succeeded. */
    bool (*take_frame)(struct image_reader *reader, const struct image *frame, int milliseconds);
    void *context;
    bool want_still; /* Asks for the still picture that an APNG holds, instead of its frames. */

    struct image image;
    struct orientation orientation;
    size_t at; /* How far a format's reader has come. */
    bool has_still;
    const char *warning; /* Something to tell of a file that is shown all the same, or NULL. */
    char problem[200];
};

/* False, with `problem` set, unless the whole file is sound. Leaves nothing to free. */
bool image_read(struct image_reader *reader);

/* Sets `problem`, and returns false. */
PRINTF(2, 3) bool image_fail(struct image_reader *reader, const char *format, ...);

static inline size_t image_area(const struct image *image)
{
    return (size_t)image->width * image->height;
}

static inline struct pixel *image_at(const struct image *image, int x, int y)
{
    return &image->pixels[(size_t)y * image->width + x];
}
