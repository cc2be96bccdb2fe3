/* Windows and OS/2 bitmaps: every depth, with bit fields or run lengths. */
#include "client/image/formats.h"

enum { FILE_HEADER = 14, CORE_HEADER = 12, INFO_HEADER = 40, HEADER_WITH_ALPHA = 56 };
enum compression { PLAIN = 0, RUNS_8 = 1, RUNS_4 = 2, FIELDS = 3, ALPHA_FIELDS = 6 };
enum { RED, GREEN, BLUE, ALPHA, CHANNELS };

struct bmp {
    struct image_reader *reader;
    uint32_t header_size, pixels_at, depth, compression, colours;
    int64_t width, height; /* Rows go up from the bottom, unless the height is negative. */
    uint32_t masks[CHANNELS];
    struct pixel palette[256];
};

static uint32_t field(const struct bmp *bmp, size_t at, int size)
{
    return read_uint(bmp->reader->bytes + at, size, false);
}

static bool read_header(struct bmp *bmp)
{
    if (!image_take(bmp->reader, FILE_HEADER + 4))
        return false;
    bmp->pixels_at = field(bmp, 10, 4);
    bmp->header_size = field(bmp, 14, 4);
    if (bmp->header_size != CORE_HEADER && bmp->header_size < INFO_HEADER)
        return image_damaged(bmp->reader, "its header has an unknown size");
    if (!image_take(bmp->reader, bmp->header_size - 4))
        return false;
    if (bmp->header_size == CORE_HEADER) {
        bmp->width = field(bmp, 18, 2);
        bmp->height = field(bmp, 20, 2);
        bmp->depth = field(bmp, 24, 2);
    } else {
        bmp->width = (int32_t)field(bmp, 18, 4);
        bmp->height = (int32_t)field(bmp, 22, 4);
        bmp->depth = field(bmp, 28, 2);
        bmp->compression = field(bmp, 30, 4);
        bmp->colours = field(bmp, 46, 4);
    }
    return true;
}

static bool is_supported(const struct bmp *bmp)
{
    uint32_t depth = bmp->depth;

    switch (bmp->compression) {
    case PLAIN:
        return depth == 1 || depth == 2 || depth == 4 || depth == 8 || depth == 16 || depth == 24 ||
               depth == 32;
    case RUNS_8:
        return depth == 8;
    case RUNS_4:
        return depth == 4;
    case FIELDS:
    case ALPHA_FIELDS:
        return depth == 16 || depth == 32;
    default:
        return false;
    }
}

static bool read_palette(struct bmp *bmp)
{
    if (bmp->colours == 0 || bmp->colours > 1U << bmp->depth)
        bmp->colours = 1U << bmp->depth;
    for (uint32_t i = 0; i < bmp->colours; i++) {
        const uint8_t *bgr = image_take(bmp->reader, bmp->header_size == CORE_HEADER ? 3 : 4);

        if (!bgr)
            return false;
        bmp->palette[i] = pixel_from_rgb(bgr[2], bgr[1], bgr[0]);
    }
    return true;
}

/* The masks are at the same offset, whether they are part of the header or follow it. */
static bool read_masks(struct bmp *bmp)
{
    bool alpha = bmp->compression == ALPHA_FIELDS || bmp->header_size >= HEADER_WITH_ALPHA;

    if (bmp->compression == PLAIN) {
        int bits = bmp->depth == 16 ? 5 : 8;

        for (int i = RED; i <= BLUE; i++)
            bmp->masks[i] = ((1U << bits) - 1) << bits * (BLUE - i);
        return true;
    }
    bmp->reader->at = FILE_HEADER + INFO_HEADER;
    for (int i = RED; i <= (alpha ? ALPHA : BLUE); i++) {
        const uint8_t *mask = image_take(bmp->reader, 4);

        if (!mask)
            return false;
        bmp->masks[i] = read_uint(mask, 4, false);
    }
    return true;
}

/* From 0 to 255; a channel that is absent is full. */
static unsigned channel(uint32_t value, uint32_t mask)
{
    return mask ? (uint64_t)(value & mask) * 255 / mask : 255;
}

static bool paint(struct bmp *bmp, int x, int row, uint32_t value)
{
    const struct image *image = &bmp->reader->image;
    struct pixel *pixel = image_at(image, x, bmp->height < 0 ? row : image->height - 1 - row);

    if (bmp->depth <= 8) {
        *pixel = bmp->palette[value];
        return value < bmp->colours || image_damaged(bmp->reader, "a colour is not in the palette");
    }
    *pixel = pixel_from_rgb(channel(value, bmp->masks[RED]), channel(value, bmp->masks[GREEN]),
                            channel(value, bmp->masks[BLUE]));
    pixel->alpha = channel(value, bmp->masks[ALPHA]);
    return true;
}

static uint32_t sample(const uint8_t *row, uint32_t depth, int x)
{
    size_t bit = (size_t)x * depth;

    if (depth >= 8)
        return read_uint(row + bit / 8, depth / 8, false);
    return row[bit / 8] >> (8 - depth - bit % 8) & ((1U << depth) - 1);
}

static bool read_rows(struct bmp *bmp)
{
    const struct image *image = &bmp->reader->image;

    for (int row = 0; row < image->height; row++) {
        const uint8_t *bytes = image_take(bmp->reader, (image->width * bmp->depth + 31) / 32 * 4);

        if (!bytes)
            return false;
        for (int x = 0; x < image->width; x++)
            if (!paint(bmp, x, row, sample(bytes, bmp->depth, x)))
                return false;
    }
    return true;
}

struct cursor {
    int x, row;
};

/* Paints `count` pixels by repeating the first `period` pixels of `bytes`. Some encoders pad their
 * rows, so pixels past the right edge are dropped. */
static bool paint_run(struct bmp *bmp, struct cursor *cursor, const uint8_t *bytes, int count,
                      int period)
{
    if (cursor->row >= bmp->reader->image.height)
        return image_damaged(bmp->reader, "it has too many rows");
    for (int i = 0; i < count && cursor->x < bmp->width; i++)
        if (!paint(bmp, cursor->x++, cursor->row, sample(bytes, bmp->depth, i % period)))
            return false;
    return true;
}

enum escape {
    END_OF_ROW,
    END_OF_IMAGE,
    MOVE
}; /* Any other code is a count of uncompressed pixels. */

static bool follow_escape(struct bmp *bmp, struct cursor *cursor, int code)
{
    static const uint8_t next_row[] = {0, 1};
    const uint8_t *bytes = next_row;

    if (code != END_OF_ROW)
        bytes = image_take(bmp->reader, code == MOVE ? 2 : (code * bmp->depth + 15) / 16 * 2);
    if (!bytes)
        return false;
    if (code > MOVE)
        return paint_run(bmp, cursor, bytes, code, code);
    cursor->x = code == MOVE ? MIN(cursor->x + bytes[0], IMAGE_MAX_SIDE) : 0;
    cursor->row = MIN(cursor->row + bytes[1], IMAGE_MAX_SIDE);
    return true;
}

static bool read_runs(struct bmp *bmp)
{
    struct cursor cursor = {0};
    const uint8_t *pair;

    while ((pair = image_take(bmp->reader, 2))) {
        if (pair[0] == 0 && pair[1] == END_OF_IMAGE)
            return true;
        if (!(pair[0] ? paint_run(bmp, &cursor, pair + 1, pair[0], bmp->depth == 4 ? 2 : 1)
                      : follow_escape(bmp, &cursor, pair[1])))
            break;
    }
    return false;
}

bool bmp_read(struct image_reader *reader)
{
    struct bmp bmp = {.reader = reader};

    if (!read_header(&bmp))
        return false;
    if (!is_supported(&bmp))
        return image_fail(
            reader,
            "a BMP with %u bits per pixel and compression %u cannot be read; save it as PNG",
            (unsigned)bmp.depth, (unsigned)bmp.compression);
    if (!(bmp.depth <= 8 ? read_palette(&bmp) : read_masks(&bmp)) ||
        !image_allocate(reader, bmp.width, MAX(bmp.height, -bmp.height)))
        return false;
    if (bmp.pixels_at < FILE_HEADER + bmp.header_size)
        return image_damaged(reader, "its pixels start inside its header");
    reader->at = bmp.pixels_at;
    return bmp.compression == RUNS_8 || bmp.compression == RUNS_4 ? read_runs(&bmp)
                                                                  : read_rows(&bmp);
}
