#include "client/image/stage.h"

#include <stdlib.h>

#include "client/image/formats.h"
#include "proto/base/alloc.h"

/* However small the image, a frame takes about as long to convert as this many pixels. */
enum { FRAME_OVERHEAD = 128 * 128 };

static void dispose(struct stage *stage)
{
    const struct patch *patch = &stage->patch;
    struct image *image = &stage->reader->image;

    if (patch->disposal == DISPOSAL_UNDO) {
        struct pixel *spare = image->pixels;

        image->pixels = stage->saved;
        stage->saved = spare;
    } else if (patch->disposal == DISPOSAL_CLEAR) {
        for (int y = patch->top; y < MIN(patch->top + patch->height, image->height); y++)
            for (int x = patch->left; x < MIN(patch->left + patch->width, image->width); x++)
                *image_at(image, x, y) = (struct pixel){0};
    }
}

bool stage_prepare(struct stage *stage, struct patch patch)
{
    const struct image *image = &stage->reader->image;
    int area = image_area(image);

    if (!image_check_size(stage->reader, patch.width, patch.height))
        return false;
    stage->work += MAX(MAX(area, patch.width * patch.height), FRAME_OVERHEAD);
    if (stage->work > IMAGE_MAX_ANIMATED_PIXELS)
        return image_fail(stage->reader,
                          "the animation is too large: the limit is %d megapixels in all",
                          IMAGE_MAX_ANIMATED_PIXELS / 1000000);
    dispose(stage);
    stage->patch = patch;
    if (patch.disposal == DISPOSAL_UNDO) {
        stage->saved = xrealloc(stage->saved, area, sizeof *stage->saved);
        memcpy(stage->saved, image->pixels, area * sizeof *stage->saved);
    }
    return true;
}

/* Browsers take a delay of 10 ms or less for 100 ms, and files are made to suit them. The protocol
 * has none under 20 ms. */
bool stage_show(const struct stage *stage, int milliseconds)
{
    return image_hand_over(stage->reader, milliseconds <= 10 ? 100 : MAX(milliseconds, 20));
}

void stage_finish(struct stage *stage)
{
    free(stage->saved);
}
