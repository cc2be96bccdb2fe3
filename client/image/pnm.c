/* PBM, PGM and PPM, plain (P1 to P3) and raw (P4 to P6). */
#include <ctype.h>

#include "client/image/formats.h"

enum kind { BITS, GREYS, COLOURS };

struct pnm {
    struct image_reader *reader;
    enum kind kind;
    bool raw;
    uint32_t white;
};

/* At the end of the file this is the NUL that follows it. */
static int peek(const struct image_reader *reader)
{
    return reader->bytes[reader->at];
}

static void skip_comment(struct image_reader *reader)
{
    if (peek(reader) == '#')
        reader->at += strcspn((const char *)reader->bytes + reader->at, "\r\n");
}

static bool read_number(struct image_reader *reader, int most_digits, uint32_t *number)
{
    for (skip_comment(reader); isspace(peek(reader)); skip_comment(reader))
        reader->at++;
    *number = 0;
    if (reader->at == reader->length)
        return image_cut_short(reader);
    if (!isdigit(peek(reader)))
        return image_damaged(reader, "a number is missing");
    for (int i = 0; i < most_digits && isdigit(peek(reader)); i++) {
        uint64_t longer = (uint64_t)*number * 10 + reader->bytes[reader->at++] - '0';

        *number = MIN(longer, UINT32_MAX);
    }
    return true;
}

/* Scaled so that white is 255. */
static bool read_sample(const struct pnm *pnm, uint32_t *sample)
{
    if (pnm->raw) {
        int size = pnm->white > 255 ? 2 : 1;
        const uint8_t *bytes = image_take(pnm->reader, size);

        if (!bytes)
            return false;
        *sample = read_uint(bytes, size, true);
    } else if (!read_number(pnm->reader, pnm->kind == BITS ? 1 : INT32_MAX, sample)) {
        return false;
    }
    if (*sample > pnm->white)
        return image_damaged(pnm->reader, "the value of a pixel is out of range");
    *sample = (*sample * 255 + pnm->white / 2) / pnm->white;
    return true;
}

static bool read_pixel(const struct pnm *pnm, struct pixel *pixel)
{
    uint32_t samples[3] = {0};

    for (int i = 0; i < (pnm->kind == COLOURS ? 3 : 1); i++)
        if (!read_sample(pnm, &samples[i]))
            return false;
    if (pnm->kind == COLOURS)
        *pixel = pixel_from_rgb(samples[0], samples[1], samples[2]);
    else /* In a PBM, 1 is black. */
        *pixel = (struct pixel){pnm->kind == BITS ? 255 - samples[0] : samples[0], 255};
    return true;
}

static bool read_row(const struct pnm *pnm, struct pixel *row, int width)
{
    if (pnm->raw && pnm->kind == BITS) {
        const uint8_t *bits = image_take(pnm->reader, (width + 7) / 8);

        for (int x = 0; bits && x < width; x++)
            row[x] = (struct pixel){bits[x / 8] & 0x80 >> x % 8 ? 0 : 255, 255};
        return bits;
    }
    for (int x = 0; x < width; x++)
        if (!read_pixel(pnm, &row[x]))
            return false;
    return true;
}

bool pnm_read(struct image_reader *reader)
{
    int type = reader->bytes[1] - '1';
    struct pnm pnm = {.reader = reader, .kind = type % 3, .raw = type >= 3, .white = 1};
    uint32_t width, height;

    reader->at = 2;
    if (!read_number(reader, INT32_MAX, &width) || !read_number(reader, INT32_MAX, &height) ||
        (pnm.kind != BITS && !read_number(reader, INT32_MAX, &pnm.white)))
        return false;
    if (pnm.white < 1 || pnm.white > 0xFFFF)
        return image_damaged(reader, "the maximum value in its header is not from 1 to 65535");
    skip_comment(reader);
    if (!image_take(reader, 1) || !image_allocate(reader, width, height))
        return false;
    for (int y = 0; y < reader->image.height; y++)
        if (!read_row(&pnm, image_at(&reader->image, 0, y), reader->image.width))
            return false;
    return true;
}
