/* Frames are composed one at a time, so memory does not grow with their number. */
#include <gif_lib.h>
#include <stdlib.h>

#include "client/image/formats.h"
#include "client/image/library.h"
#include "proto/base/alloc.h"

/* clang-format off */
#define FUNCTIONS(X) \
    X(DGifCloseFile) X(DGifExtensionToGCB) X(DGifGetExtension) X(DGifGetExtensionNext) \
    X(DGifGetImageHeader) X(DGifGetLine) X(DGifGetRecordType) X(DGifOpen) X(GifErrorString)
/* clang-format on */

static struct {
    FUNCTIONS(LIBRARY_POINTER)
} lib;

static const struct symbol symbols[] = {FUNCTIONS(LIBRARY_SYMBOL)};

/* However small the image, a frame takes about as long to convert as this many pixels. */
enum { FRAME_OVERHEAD = 128 * 128 };

static const GraphicsControlBlock no_control = {.TransparentColor = NO_TRANSPARENT_COLOR};

struct decoding {
    struct image_reader *reader;
    GifFileType *gif;
    GraphicsControlBlock control; /* For the next frame. */
    int64_t work;                 /* In pixels. */
    struct pixel *saved;          /* What a frame that is to be undone covers. */
    GifPixelType row[IMAGE_MAX_SIDE];
};

static int on_read(GifFileType *gif, GifByteType *out, int count)
{
    const uint8_t *bytes = image_take(gif->UserData, count);

    if (!bytes)
        return 0;
    memcpy(out, bytes, count);
    return count;
}

static bool fail(struct image_reader *reader, int error)
{
    const char *message = lib.GifErrorString(error);

    if (!*reader->problem) /* on_read() knows better. */
        image_damaged(reader, message ? message : "giflib cannot read it");
    return false;
}

static bool check(struct decoding *d, int result)
{
    return result == GIF_OK || fail(d->reader, d->gif->Error);
}

static bool read_extension(struct decoding *d)
{
    GifByteType *block;
    int code;

    if (!check(d, lib.DGifGetExtension(d->gif, &code, &block)))
        return false;
    if (code == GRAPHICS_EXT_FUNC_CODE && block)
        lib.DGifExtensionToGCB(block[0], block + 1, &d->control);
    while (block)
        if (!check(d, lib.DGifGetExtensionNext(d->gif, &block)))
            return false;
    return true;
}

/* Reads a row of the frame, and paints the part that is within the image. */
static bool read_row(struct decoding *d, int y)
{
    const GifImageDesc *frame = &d->gif->Image;
    const ColorMapObject *map = frame->ColorMap ? frame->ColorMap : d->gif->SColorMap;
    const struct image *image = &d->reader->image;
    int width = y < image->height ? MIN(frame->Width, image->width - frame->Left) : 0;

    if (!check(d, lib.DGifGetLine(d->gif, d->row, frame->Width)))
        return false;
    for (int x = 0; x < width; x++) {
        if (d->row[x] == d->control.TransparentColor)
            continue;
        if (!map || d->row[x] >= map->ColorCount)
            return image_damaged(d->reader, "a colour is not in the palette");

        const GifColorType *colour = &map->Colors[d->row[x]];
        *image_at(image, frame->Left + x, y) =
            pixel_from_rgb(colour->Red, colour->Green, colour->Blue);
    }
    return true;
}

static bool read_rows(struct decoding *d)
{
    static const struct pass {
        int first, step;
    } plain[] = {{0, 1}, {0}}, interlaced[] = {{0, 8}, {4, 8}, {2, 4}, {1, 2}, {0}};
    const GifImageDesc *frame = &d->gif->Image;

    for (const struct pass *pass = frame->Interlace ? interlaced : plain; pass->step; pass++)
        for (int y = pass->first; y < frame->Height; y += pass->step)
            if (!read_row(d, frame->Top + y))
                return false;
    return true;
}

static void save(struct decoding *d)
{
    const struct image *image = &d->reader->image;
    size_t count = (size_t)image->width * image->height;

    d->saved = xrealloc(d->saved, count, sizeof *d->saved);
    memcpy(d->saved, image->pixels, count * sizeof *d->saved);
}

static void dispose(struct decoding *d)
{
    const GifImageDesc *frame = &d->gif->Image;
    struct image *image = &d->reader->image;

    if (d->control.DisposalMode == DISPOSE_PREVIOUS) {
        struct pixel *spare = image->pixels;

        image->pixels = d->saved;
        d->saved = spare;
    } else if (d->control.DisposalMode == DISPOSE_BACKGROUND) {
        for (int y = frame->Top; y < MIN(frame->Top + frame->Height, image->height); y++)
            for (int x = frame->Left; x < MIN(frame->Left + frame->Width, image->width); x++)
                *image_at(image, x, y) = (struct pixel){0};
    }
    d->control = no_control;
}

static bool afford_frame(struct decoding *d)
{
    const GifImageDesc *frame = &d->gif->Image;
    const struct image *image = &d->reader->image;

    if (!image_check_size(d->reader, frame->Width, frame->Height))
        return false;
    d->work += MAX(MAX(image->width * image->height, frame->Width * frame->Height), FRAME_OVERHEAD);
    return d->work <= IMAGE_MAX_ANIMATED_PIXELS ||
           image_fail(d->reader, "the animation is too large: the limit is %d megapixels in all",
                      IMAGE_MAX_ANIMATED_PIXELS / 1000000);
}

static bool read_frame(struct decoding *d)
{
    /* Browsers take a delay under 20 ms for 100 ms, and files are made to suit them. */
    int milliseconds = d->control.DelayTime < 2 ? 100 : 10 * d->control.DelayTime;

    if (!check(d, lib.DGifGetImageHeader(d->gif)) || !afford_frame(d))
        return false;
    if (d->control.DisposalMode == DISPOSE_PREVIOUS)
        save(d);
    if (!read_rows(d) || !d->reader->take_frame(d->reader, milliseconds))
        return false;
    dispose(d);
    return true;
}

static bool read_records(struct decoding *d)
{
    GifRecordType type;

    while (check(d, lib.DGifGetRecordType(d->gif, &type))) {
        if (type == TERMINATE_RECORD_TYPE)
            return d->work > 0 || image_damaged(d->reader, "it has no frames");
        if (!(type == IMAGE_DESC_RECORD_TYPE ? read_frame(d) : read_extension(d)))
            break;
    }
    return false;
}

bool gif_read(struct image_reader *reader)
{
    struct decoding d = {.reader = reader, .control = no_control};
    int error = 0;

    if (!library_load(reader, "libgif.so.7", symbols, COUNT(symbols)))
        return false;
    d.gif = lib.DGifOpen(reader, on_read, &error);
    if (!d.gif)
        return fail(reader, error);

    bool ok = image_allocate(reader, d.gif->SWidth, d.gif->SHeight) && read_records(&d);
    lib.DGifCloseFile(d.gif, &error);
    free(d.saved);
    return ok;
}
