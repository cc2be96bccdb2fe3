/* What GIF and APNG share: each frame is a patch that is painted over those before, on the reader's
 * image. Frames are composed one at a time, so memory does not grow with their number. */
#pragma once

#include "client/image/image.h"

/* What becomes of a patch before the next is painted. The numbers are APNG's. */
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

/* Hands the image over as a frame. */
bool compositor_emit(const struct compositor *compositor, int milliseconds);

void compositor_finish(struct compositor *compositor);
