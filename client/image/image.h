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

/* The steps that turn a stored picture upright, in this order. All false means no change. */
struct orientation {
    bool transposed, mirrored, flipped;
};

struct image_reader {
    /* The caller sets these, and zeroes the rest. A NUL must follow the bytes. */
    const uint8_t *bytes;
    size_t length;
    int max_pixels;
    int min_side; /* A reader may shrink both sides down to this, to save time. 0 forbids it. */
    /* Gets each frame, upright. To stop, it returns the result of image_fail(). Damage may be found
     * later in the file, so show nothing until image_read() has succeeded. */
    bool (*take_frame)(struct image_reader *reader, const struct image *frame, int milliseconds);
    void *context;
    bool want_still; /* Asks for the still picture that an APNG holds, instead of its frames. */

    struct image image;
    struct orientation orientation;
    size_t at; /* The offset of the next byte to read. */
    bool has_still;
    const char *warning; /* A problem that did not stop the reading, or NULL. */
    char problem[200];
};

/* Returns false and sets `problem` if any part of the file is bad. Leaves nothing to free. */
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
