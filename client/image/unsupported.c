/* Recognises common formats that we cannot read, and tells the user how to convert them. */
#include "client/image/formats.h"

#define MARK(at, bytes) at, bytes, sizeof(bytes) - 1
#define ANYWHERE (-1) /* Anywhere in the start of the file. */

static const struct signature {
    int at;
    const char *mark;
    size_t length;
    const char *name, *command, *package;
} signatures[] = {
    {MARK(8, "WEBP"), "WebP", "dwebp in.webp -o out.png", "webp"},
    {MARK(0, "\0\0\1\0"), "ICO", "convert 'in.ico[0]' out.png", "imagemagick"},
    {MARK(4, "ftypavi"), "AVIF", "avifdec in.avif out.png", "libavif-bin"},
    {MARK(4, "ftyphe"), "HEIC", "heif-convert in.heic out.jpg", "libheif-examples"},
    {MARK(4, "ftypmif1"), "HEIC", "heif-convert in.heic out.jpg", "libheif-examples"},
    {MARK(4, "ftypmsf1"), "HEIC", "heif-convert in.heic out.jpg", "libheif-examples"},
    {MARK(4, "ftyp"), "video", "ffmpeg -i in.mp4 -vf scale=128:-1 out.gif", "ffmpeg"},
    {MARK(0, "II*\0"), "TIFF", "convert 'in.tif[0]' out.png", "imagemagick"},
    {MARK(0, "MM\0*"), "TIFF", "convert 'in.tif[0]' out.png", "imagemagick"},
    {MARK(0, "%PDF"), "PDF", "pdftoppm -png -singlefile in.pdf out", "poppler-utils"},
    {MARK(ANYWHERE, "<html"), "a web page"},
    {MARK(ANYWHERE, "<svg"), "SVG", "rsvg-convert in.svg -o out.png", "librsvg2-bin"},
};

static bool matches(const struct signature *signature, const struct image_reader *reader,
                    const char *text)
{
    if (signature->at == ANYWHERE)
        return strcasestr(text, signature->mark);
    return reader->length >= signature->at + signature->length &&
           memcmp(reader->bytes + signature->at, signature->mark, signature->length) == 0;
}

bool image_refuse_unsupported(struct image_reader *reader, const char *text)
{
    const struct signature *found = signatures, *end = signatures + COUNT(signatures);

    while (found < end && !matches(found, reader, text))
        found++;
    if (found == end)
        return image_fail(reader, "this is not a PNG, JPEG, GIF, BMP, PBM, PGM, PPM or XBM image");
    if (!found->command)
        return image_fail(reader, "this is %s, not an image", found->name);
    return image_fail(reader, "%s is not supported; convert it first: %s (from the package %s)",
                      found->name, found->command, found->package);
}
