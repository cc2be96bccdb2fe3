#include "client/image/compositor.h"

#include <stdlib.h>

#include "client/image/formats.h"
#include "proto/base/alloc.h"

/* However small the image, a frame takes about as long to convert as this many pixels. */
enum { FRAME_OVERHEAD = 128 * 128 };

static void dispose(struct compositor *compositor)
{
    const struct patch *patch = &compositor->patch;
    struct image *image = &compositor->reader->image;

    if (patch->disposal == DISPOSAL_UNDO) {
        struct pixel *spare = image->pixels;

        image->pixels = compositor->saved;
        compositor->saved = spare;
    } else if (patch->disposal == DISPOSAL_CLEAR) {
        for (int y = patch->top; y < MIN(patch->top + patch->height, image->height); y++)
            for (int x = patch->left; x < MIN(patch->left + patch->width, image->width); x++)
                *image_at(image, x, y) = (struct pixel){0};
    }
}

bool compositor_prepare(struct compositor *compositor, struct patch patch)
{
    const struct image *image = &compositor->reader->image;
    int area = image_area(image);

    if (!image_check_size(compositor->reader, patch.width, patch.height))
        return false;
    compositor->work += MAX(MAX(area, patch.width * patch.height), FRAME_OVERHEAD);
    if (compositor->work > IMAGE_MAX_ANIMATED_PIXELS)
        return image_fail(
            compositor->reader,
            "the animation is too large: the limit is %d megapixels for all frames together",
            IMAGE_MAX_ANIMATED_PIXELS / 1000000);
    dispose(compositor);
    compositor->patch = patch;
    if (patch.disposal == DISPOSAL_UNDO) {
        compositor->saved = xrealloc(compositor->saved, area, sizeof *compositor->saved);
        memcpy(compositor->saved, image->pixels, area * sizeof *compositor->saved);
    }
    return true;
}

/* Browsers treat a delay of 10 ms or less as 100 ms, and files rely on that. The shortest delay in
 * our protocol is 20 ms. */
bool compositor_emit(const struct compositor *compositor, int milliseconds)
{
    return image_emit_frame(compositor->reader, milliseconds <= 10 ? 100 : MAX(milliseconds, 20));
}

void compositor_finish(struct compositor *compositor)
{
    free(compositor->saved);
}
