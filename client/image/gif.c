#include <gif_lib.h>

#include "client/image/compositor.h"
#include "client/image/formats.h"

/* clang-format off */
#define FUNCTIONS(X) \
    X(DGifCloseFile) X(DGifExtensionToGCB) X(DGifGetExtension) X(DGifGetExtensionNext) \
    X(DGifGetImageHeader) X(DGifGetLine) X(DGifGetRecordType) X(DGifOpen) X(GifErrorString)
/* clang-format on */

LIBRARY_DECLARE(FUNCTIONS);

static const GraphicsControlBlock no_control = {.TransparentColor = NO_TRANSPARENT_COLOR};

struct gif_decoder {
    struct image_reader *reader;
    GifFileType *gif;
    GraphicsControlBlock control; /* For the next frame. */
    struct compositor compositor;

    /* A file is first read as a still picture, which may have several parts. If it turns out to be
     * an animation, it is read again. */
    bool as_still;
    bool paused, loops, repainted;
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

    if (!*reader->problem) /* Keep the more exact message from on_read(). */
        image_damaged(reader, message ? message : "giflib cannot read it");
    return false;
}

static bool check(struct gif_decoder *d, int result)
{
    return result == GIF_OK || fail(d->reader, d->gif->Error);
}

static bool read_extension(struct gif_decoder *d)
{
    GifByteType *block;
    int code;

    if (!check(d, lib.DGifGetExtension(d->gif, &code, &block)))
        return false;
    if (code == GRAPHICS_EXT_FUNC_CODE && block)
        lib.DGifExtensionToGCB(block[0], block + 1, &d->control);
    if (code == APPLICATION_EXT_FUNC_CODE && block && block[0] >= strlen("NETSCAPE"))
        d->loops |= starts_with((const char *)block + 1, "NETSCAPE");
    while (block)
        if (!check(d, lib.DGifGetExtensionNext(d->gif, &block)))
            return false;
    return true;
}

/* Reads a row of the frame, and paints the part that is within the image. */
static bool read_row(struct gif_decoder *d, int y)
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
        struct pixel *pixel = image_at(image, frame->Left + x, y);
        d->repainted |= pixel->alpha;
        *pixel = pixel_from_rgb(colour->Red, colour->Green, colour->Blue);
    }
    return true;
}

static bool read_rows(struct gif_decoder *d)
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

static struct patch next_patch(const struct gif_decoder *d)
{
    const GifImageDesc *frame = &d->gif->Image;
    int mode = d->control.DisposalMode;

    return (struct patch){frame->Left, frame->Top, frame->Width, frame->Height,
                          mode == DISPOSE_PREVIOUS     ? DISPOSAL_UNDO
                          : mode == DISPOSE_BACKGROUND ? DISPOSAL_CLEAR
                                                       : DISPOSAL_KEEP};
}

/* Frames with no delay are parts of one picture, unless the file loops and they replace each
 * other. False, with no problem set, if a still turns out to be an animation. */
static bool read_frame(struct gif_decoder *d)
{
    int milliseconds = 10 * d->control.DelayTime;

    d->repainted |= d->compositor.patch.disposal != DISPOSAL_KEEP;
    if (!check(d, lib.DGifGetImageHeader(d->gif)) ||
        !compositor_prepare(&d->compositor, next_patch(d)) || !read_rows(d))
        return false;
    d->control = no_control;
    if (!d->as_still)
        return compositor_emit(&d->compositor, milliseconds);

    bool moves = d->paused || (d->loops && d->repainted);
    d->paused = milliseconds > 0;
    return !moves;
}

/* Some encoders leave out the trailer, or put zeros between blocks. */
static bool has_more(struct image_reader *reader)
{
    while (reader->at < reader->length && reader->bytes[reader->at] == '\0')
        reader->at++;
    return reader->at < reader->length && reader->bytes[reader->at] != ';';
}

static bool read_records(struct gif_decoder *d)
{
    GifRecordType type;

    while (has_more(d->reader))
        if (!check(d, lib.DGifGetRecordType(d->gif, &type)) ||
            !(type == IMAGE_DESC_RECORD_TYPE ? read_frame(d) : read_extension(d)))
            return false;
    return d->compositor.work > 0 || image_damaged(d->reader, "it has no frames");
}

static bool read_file(struct image_reader *reader, bool as_still)
{
    struct gif_decoder d = {reader, .control = no_control, .compositor = {reader},
                            .as_still = as_still};
    int error = 0;

    reader->at = 0;
    d.gif = lib.DGifOpen(reader, on_read, &error);
    if (!d.gif)
        return fail(reader, error);

    bool ok = image_allocate(reader, d.gif->SWidth, d.gif->SHeight) && read_records(&d);
    lib.DGifCloseFile(d.gif, &error);
    compositor_finish(&d.compositor);
    return ok;
}

bool gif_read(struct image_reader *reader)
{
    if (!image_load_library(reader, "libgif.so.7", symbols, COUNT(symbols)))
        return false;
    if (read_file(reader, true))
        return image_emit_frame(reader, 0);
    return !*reader->problem && read_file(reader, false);
}
