#include "client/image/formats.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/alloc.h"

/* meson.build defines PNG_READER, JPEG_READER and GIF_READER: NULL if the library is absent. */
static const struct format {
    const char *magic;
    const char *name;
    bool (*read)(struct image_reader *reader);
    bool animated;
} formats[] = {
    {"\x89PNG", "PNG", PNG_READER, true},
    {"\xFF\xD8\xFF", "JPEG", JPEG_READER},
    {"GIF8", "GIF", GIF_READER, true},
    {"BM", "BMP", bmp_read},
    {"P1", "PBM", pnm_read},
    {"P2", "PGM", pnm_read},
    {"P3", "PPM", pnm_read},
    {"P4", "PBM", pnm_read},
    {"P5", "PGM", pnm_read},
    {"P6", "PPM", pnm_read},
    {"", "XBM", xbm_read}, /* XBM has no magic bytes, so its reader also refuses unknown files. */
};

bool image_fail(struct image_reader *reader, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(reader->problem, sizeof reader->problem, format, arguments);
    va_end(arguments);
    return false;
}

bool image_damaged(struct image_reader *reader, const char *how)
{
    return image_fail(reader, "the image is damaged: %s", how);
}

bool image_cut_short(struct image_reader *reader)
{
    return image_damaged(reader, "the file ends too early");
}

bool image_load_library(struct image_reader *reader, const char *soname,
                        const struct symbol *symbols, size_t count)
{
    return library_load(soname, symbols, count) ||
           image_fail(reader, "install %s to read this kind of image (%s)", soname, dlerror());
}

const uint8_t *image_take(struct image_reader *reader, size_t count)
{
    if (reader->at > reader->length || count > reader->length - reader->at) {
        image_cut_short(reader);
        return NULL;
    }
    reader->at += count;
    return reader->bytes + reader->at - count;
}

bool image_check_size(struct image_reader *reader, int64_t width, int64_t height)
{
    if (width < 1 || height < 1)
        return image_damaged(reader, "its width or height is zero");
    if (width <= IMAGE_MAX_SIDE && height <= IMAGE_MAX_SIDE && width * height <= reader->max_pixels)
        return true;
    return image_fail(reader,
                      "the image is too large at %" PRId64 "x%" PRId64
                      ": the limit is %d megapixels, and %d pixels on each side",
                      width, height, reader->max_pixels / 1000000, IMAGE_MAX_SIDE);
}

bool image_allocate(struct image_reader *reader, int64_t width, int64_t height)
{
    if (!image_check_size(reader, width, height))
        return false;
    free(reader->image.pixels);
    reader->image = (struct image){width, height, calloc(width * height, sizeof(struct pixel))};
    return reader->image.pixels || image_fail(reader, "not enough memory for the image");
}

static struct image make_upright(const struct image *stored, struct orientation orientation)
{
    struct image upright = {orientation.transposed ? stored->height : stored->width,
                            orientation.transposed ? stored->width : stored->height,
                            xcalloc(image_area(stored), sizeof(struct pixel))};

    for (int y = 0; y < upright.height; y++) {
        for (int x = 0; x < upright.width; x++) {
            int across = orientation.mirrored ? upright.width - 1 - x : x;
            int down = orientation.flipped ? upright.height - 1 - y : y;

            *image_at(&upright, x, y) = orientation.transposed ? *image_at(stored, down, across)
                                                               : *image_at(stored, across, down);
        }
    }
    return upright;
}

bool image_emit_frame(struct image_reader *reader, int milliseconds)
{
    struct orientation orientation = reader->orientation;

    if (!orientation.transposed && !orientation.mirrored && !orientation.flipped)
        return reader->take_frame(reader, &reader->image, milliseconds);

    struct image upright = make_upright(&reader->image, orientation);
    bool ok = reader->take_frame(reader, &upright, milliseconds);
    free(upright.pixels);
    return ok;
}

bool image_read(struct image_reader *reader)
{
    const struct format *format = formats;

    if (reader->length == 0)
        return image_fail(reader, "the file is empty");
    while (!starts_with((const char *)reader->bytes, format->magic))
        format++;
    if (!format->read)
        return image_fail(reader, "this oledctl was built without %s support", format->name);

    bool ok = format->read(reader) && (format->animated || image_emit_frame(reader, 0));
    free(reader->image.pixels);
    reader->image = (struct image){0};
    return ok;
}
