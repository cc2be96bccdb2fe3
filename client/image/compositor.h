/* Builds the frames of a GIF or an animated PNG. Each frame is a patch that is painted over the
 * earlier ones, on the reader's image. Memory does not grow with the number of frames. */
#pragma once

#include "client/image/image.h"

/* What happens to a patch before the next is painted. The numbers are those of APNG. */
enum disposal { DISPOSAL_KEEP, DISPOSAL_CLEAR, DISPOSAL_UNDO };

struct patch {
    int left, top, width, height; /* It may reach past the right and the bottom. */
    enum disposal disposal;
};

/* Set the reader, and zero the rest. */
struct compositor {
    struct image_reader *reader;
    struct patch patch;  /* The latest. */
    struct pixel *saved; /* The image before it, if it is to be undone. */
    int64_t work;        /* In pixels; 0 until the first patch. */
};

/* Makes the image ready for the caller to paint a patch. False with `problem` set. */
bool compositor_prepare(struct compositor *compositor, struct patch patch);

/* Gives the image to the reader's take_frame(). */
bool compositor_emit(const struct compositor *compositor, int milliseconds);

void compositor_finish(struct compositor *compositor);
