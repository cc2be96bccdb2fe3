/* The chunks that libpng skips: a PNG's orientation, and the frames of an animated PNG. Each frame
 * is turned into a separate PNG file, which libpng decodes. */
#include <stdlib.h>

#include "client/image/compositor.h"
#include "client/image/encode.h"
#include "client/image/exif.h"
#include "client/image/formats.h"

enum { SIGNATURE_SIZE = 8, CHUNK_OVERHEAD = 12, HEADER_SIZE = 13, LARGEST_PALETTE = 3 * 256 };

/* Offsets in a frame's control chunk. The size there has the same format as in IHDR. */
enum { AT_SIZE = 4, AT_PLACE = 12, AT_DELAY = 20, AT_DISPOSAL = 24, AT_BLEND, CONTROL_SIZE };

struct chunk {
    const uint8_t *body; /* The type is in the 4 bytes before. NULL if there is no such chunk. */
    size_t length;
};

/* The first chunk of a type, from an offset in the file and up to the next of type `until`. */
static struct chunk find_chunk(const struct image_reader *reader, size_t at, const char *type,
                               const char *until)
{
    while (reader->length - at >= CHUNK_OVERHEAD) {
        const uint8_t *start = reader->bytes + at;
        size_t length = read_uint(start, 4, true);

        if (length > reader->length - at - CHUNK_OVERHEAD || memcmp(start + 4, "IEND", 4) == 0)
            break;
        if (memcmp(start + 4, type, 4) == 0)
            return (struct chunk){start + 8, length};
        if (memcmp(start + 4, until, 4) == 0)
            break;
        at += CHUNK_OVERHEAD + length;
    }
    return (struct chunk){0};
}

static struct chunk first_chunk(const struct image_reader *reader, const char *type)
{
    return find_chunk(reader, SIGNATURE_SIZE, type, "IEND");
}

/* Does not look past the start of the next frame. */
static struct chunk next_chunk(const struct image_reader *reader, struct chunk after,
                               const char *type)
{
    return find_chunk(reader, after.body + after.length + 4 - reader->bytes, type, "fcTL");
}

struct animation {
    struct compositor compositor;
    struct chunk header, palette, transparency;
};

static void copy_chunk(struct buffer *file, const char *type, struct chunk chunk)
{
    struct buffer body = {0};

    if (!chunk.body || chunk.length > LARGEST_PALETTE)
        return;
    buffer_add(&body, chunk.body, chunk.length);
    encode_png_chunk(file, type, &body);
}

/* The first frame may be the main image (IDAT). Other data (fdAT) starts with a sequence number. */
static void add_data(struct buffer *body, const struct image_reader *reader, struct chunk control)
{
    bool own = next_chunk(reader, control, "IDAT").body;
    size_t serial = own ? 0 : 4;

    for (struct chunk data = control;
         (data = next_chunk(reader, data, own ? "IDAT" : "fdAT")).body;)
        if (data.length > serial)
            buffer_add(body, data.body + serial, data.length - serial);
}

static void write_frame(struct buffer *file, const struct animation *a, struct chunk control)
{
    struct buffer body = {0};

    buffer_add(file, a->compositor.reader->bytes, SIGNATURE_SIZE);
    buffer_add(&body, control.body + AT_SIZE, 8);
    buffer_add(&body, a->header.body + 8, HEADER_SIZE - 8);
    encode_png_chunk(file, "IHDR", &body);
    copy_chunk(file, "PLTE", a->palette);
    copy_chunk(file, "tRNS", a->transparency);
    add_data(&body, a->compositor.reader, control);
    encode_png_chunk(file, "IDAT", &body);
    encode_png_chunk(file, "IEND", &body);
}

static struct pixel blend(struct pixel over, struct pixel under)
{
    int top = over.alpha * 255, bottom = under.alpha * (255 - over.alpha), both = top + bottom;

    return (struct pixel){(over.grey * top + under.grey * bottom) / MAX(both, 1), both / 255};
}

static void paint(const struct compositor *compositor, const struct image *frame, bool blended)
{
    for (int y = 0; y < frame->height; y++) {
        for (int x = 0; x < frame->width; x++) {
            struct pixel *pixel = image_at(&compositor->reader->image, compositor->patch.left + x,
                                           compositor->patch.top + y);

            *pixel = blended ? blend(*image_at(frame, x, y), *pixel) : *image_at(frame, x, y);
        }
    }
}

static bool paint_frame(const struct animation *a, struct chunk control)
{
    struct image_reader *reader = a->compositor.reader;
    struct buffer file = {0};

    write_frame(&file, a, control);

    struct image_reader frame = {(uint8_t *)file.data, file.length, reader->max_pixels};
    bool ok = png_decode(&frame) || image_fail(reader, "%s", frame.problem);
    if (ok)
        paint(&a->compositor, &frame.image, control.body[AT_BLEND]);
    free(frame.image.pixels);
    buffer_free(&file);
    return ok;
}

static bool prepare_frame(struct compositor *compositor, struct chunk control)
{
    const struct image *image = &compositor->reader->image;
    const uint8_t *at = control.body;

    if (control.length != CONTROL_SIZE || at[AT_DISPOSAL] > DISPOSAL_UNDO)
        return image_damaged(compositor->reader, "the header of a frame is invalid");

    int64_t width = read_uint(at + AT_SIZE, 4, true), height = read_uint(at + AT_SIZE + 4, 4, true);
    int64_t left = read_uint(at + AT_PLACE, 4, true), top = read_uint(at + AT_PLACE + 4, 4, true);
    if (left + width > image->width || top + height > image->height)
        return image_damaged(compositor->reader, "a frame is outside the picture");
    return compositor_prepare(compositor,
                              (struct patch){left, top, width, height, at[AT_DISPOSAL]});
}

/* In milliseconds. The file stores it as a fraction of a second. */
static int delay_of(struct chunk control)
{
    int parts = read_uint(control.body + AT_DELAY + 2, 2, true);

    return 1000 * read_uint(control.body + AT_DELAY, 2, true) / (parts ? parts : 100);
}

static bool play(struct image_reader *reader, struct chunk control)
{
    struct animation a = {{reader},
                          first_chunk(reader, "IHDR"),
                          first_chunk(reader, "PLTE"),
                          first_chunk(reader, "tRNS")};
    bool ok = true;

    memset(reader->image.pixels, 0, image_area(&reader->image) * sizeof(struct pixel));
    for (; ok && control.body; control = next_chunk(reader, control, "fcTL"))
        ok = prepare_frame(&a.compositor, control) && paint_frame(&a, control) &&
             compositor_emit(&a.compositor, delay_of(control));
    compositor_finish(&a.compositor);
    return ok;
}

bool png_read(struct image_reader *reader)
{
    if (!png_decode(reader))
        return false;

    struct chunk exif = first_chunk(reader, "eXIf"), control = first_chunk(reader, "fcTL");
    exif_orientation(exif.body, exif.length, &reader->orientation);
    reader->has_still = control.body && first_chunk(reader, "acTL").body;
    return reader->has_still && !reader->want_still ? play(reader, control)
                                                    : image_emit_frame(reader, 0);
}
