/* The image readers that are the project's own, through to a panel's pixels. */
#include <stdlib.h>

#include "client/image/convert.h"
#include "client/image/exif.h"
#include "proto/base/buffer.h"

enum { MAX_PIXELS = 1 << 16 }; /* Larger images find nothing more, and are slow. */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool take_frame(struct image_reader *reader, const struct image *frame,
                       int milliseconds UNUSED)
{
    size_t choice = reader->length;
    struct conversion conversion = {72, 40, choice % 3, choice / 3 % 3, 128, choice / 9 % 2};
    struct canvas canvas;

    convert(&conversion, frame, &canvas);
    if (MIN(canvas.width, canvas.height) < 1 || canvas.width > 72 || canvas.height > 40)
        abort();
    return true;
}

static bool is_for_a_library(const char *bytes)
{
    return starts_with(bytes, "\x89PNG") || starts_with(bytes, "\xFF\xD8") ||
           starts_with(bytes, "GIF8");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct orientation orientation;
    struct buffer file = {0};

    exif_orientation(data, size, &orientation);
    buffer_add(&file, data, size);

    char *bytes = buffer_take(&file); /* With a NUL after it, and no slack to hide an overrun. */
    struct image_reader reader = {(uint8_t *)bytes, size, MAX_PIXELS, .take_frame = take_frame};
    if (!is_for_a_library(bytes) && !image_read(&reader) && !*reader.problem)
        abort();
    free(bytes);
    return 0;
}
