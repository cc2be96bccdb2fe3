#include <png.h>
#include <setjmp.h>

#include "client/image/formats.h"
#include "proto/base/alloc.h"

/* clang-format off */
#define FUNCTIONS(X) \
    X(png_create_info_struct) X(png_create_read_struct) X(png_destroy_read_struct) \
    X(png_get_error_ptr) X(png_get_image_height) X(png_get_image_width) X(png_get_io_ptr) \
    X(png_get_rowbytes) X(png_read_info) X(png_read_row) X(png_read_update_info) \
    X(png_set_add_alpha) X(png_set_benign_errors) X(png_set_expand) X(png_set_interlace_handling) \
    X(png_set_keep_unknown_chunks) X(png_set_read_fn) X(png_set_rgb_to_gray_fixed) \
    X(png_set_scale_16) X(png_set_user_limits)
/* clang-format on */

LIBRARY_DECLARE(FUNCTIONS);

struct png_decoder {
    struct image_reader *reader;
    png_structp png;
    png_infop info;
    jmp_buf escape;
};

static void on_error(png_structp png, const char *message)
{
    struct png_decoder *d = lib.png_get_error_ptr(png);

    image_damaged(d->reader, message);
    longjmp(d->escape, 1);
}

static void on_warning(png_structp png UNUSED, const char *message UNUSED)
{
}

static void on_read(png_structp png, png_bytep out, size_t count)
{
    struct png_decoder *d = lib.png_get_io_ptr(png);
    const uint8_t *bytes = image_take(d->reader, count);

    if (!bytes)
        longjmp(d->escape, 1);
    memcpy(out, bytes, count);
}

static void read_header(struct png_decoder *d)
{
    lib.png_set_read_fn(d->png, d, on_read);
    /* image_allocate() has a tighter limit, and a better message. */
    lib.png_set_user_limits(d->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    /* Colour profiles and comments are of no use here, and can unpack to gigabytes. */
    lib.png_set_keep_unknown_chunks(d->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    lib.png_read_info(d->png, d->info);
}

/* Turns every colour type into struct pixel. Returns the number of passes. */
static int ask_for_grey_and_alpha(struct png_decoder *d)
{
    lib.png_set_expand(d->png);
    lib.png_set_scale_16(d->png);
    lib.png_set_rgb_to_gray_fixed(d->png, PNG_ERROR_ACTION_NONE, 29900, 58700);
    lib.png_set_add_alpha(d->png, 0xFFFF, PNG_FILLER_AFTER);

    int passes = lib.png_set_interlace_handling(d->png);
    lib.png_read_update_info(d->png, d->info);
    return passes;
}

static bool decode(struct png_decoder *d)
{
    const struct image *image = &d->reader->image;

    read_header(d);
    if (!image_allocate(d->reader, lib.png_get_image_width(d->png, d->info),
                        lib.png_get_image_height(d->png, d->info)))
        return false;

    int passes = ask_for_grey_and_alpha(d);
    if (lib.png_get_rowbytes(d->png, d->info) != image->width * sizeof(struct pixel))
        return image_fail(d->reader, "libpng cannot convert this image to grey");
    lib.png_set_benign_errors(d->png, false); /* libpng counts a wrong checksum as benign. */
    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < image->height; y++)
            lib.png_read_row(d->png, (png_bytep)image_at(image, 0, y), NULL);
    return true; /* The checksums were verified with the last row, so the rest may be missing. */
}

static bool try_decode(struct png_decoder *d)
{
    if (setjmp(d->escape))
        return false;
    d->png = must(lib.png_create_read_struct(PNG_LIBPNG_VER_STRING, d, on_error, on_warning));
    d->info = must(lib.png_create_info_struct(d->png));
    return decode(d);
}

bool png_decode(struct image_reader *reader)
{
    struct png_decoder d = {.reader = reader};

    if (!image_load_library(reader, "libpng16.so.16", symbols, COUNT(symbols)))
        return false;

    bool ok = try_decode(&d);
    lib.png_destroy_read_struct(&d.png, &d.info, NULL);
    return ok;
}
