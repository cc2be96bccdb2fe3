/* A screenshot is at most 2 KiB, so its PNG is stored uncompressed and needs no library. */
#include "client/image/encode.h"

void encode_pbm(struct buffer *out, const struct bitmap *bitmap)
{
    buffer_printf(out, "P4\n%d %d\n", bitmap->width, bitmap->height);
    for (size_t i = 0; i < bitmap_bytes(bitmap); i++)
        buffer_repeat(out, (char)~bitmap->bits[i], 1);
}

static void add_u32(struct buffer *out, uint32_t value)
{
    const uint8_t bytes[] = {value >> 24, value >> 16, value >> 8, value};

    buffer_add(out, bytes, sizeof bytes);
}

static uint32_t crc32(const char *bytes, size_t length)
{
    uint32_t crc = UINT32_MAX;

    for (size_t i = 0; i < length; i++) {
        crc ^= (uint8_t)bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    return ~crc;
}

static uint32_t adler32(const char *bytes, size_t length)
{
    uint32_t low = 1, high = 0;

    for (size_t i = 0; i < length; i++) {
        low = (low + (uint8_t)bytes[i]) % 65521;
        high = (high + low) % 65521;
    }
    return high << 16 | low;
}

void encode_png_chunk(struct buffer *out, const char *type, struct buffer *body)
{
    add_u32(out, body->length);

    size_t start = out->length;
    buffer_add_text(out, type);
    buffer_add(out, body->data, body->length);
    add_u32(out, crc32(out->data + start, out->length - start));
    buffer_free(body);
}

/* A zlib stream of one stored block. */
static void add_rows(struct buffer *out, const struct bitmap *bitmap)
{
    size_t stride = bitmap_stride(bitmap), length = (1 + stride) * bitmap->height;
    const uint8_t header[] = {0x78, 0x01, 0x01, length, length >> 8, ~length, ~length >> 8};

    buffer_add(out, header, sizeof header);
    for (int y = 0; y < bitmap->height; y++) {
        buffer_repeat(out, 0, 1); /* No filter. */
        buffer_add(out, bitmap->bits + y * stride, stride);
    }
    add_u32(out, adler32(out->data + out->length - length, length));
}

void encode_png(struct buffer *out, const struct bitmap *bitmap)
{
    static const uint8_t one_bit_grey[] = {1, 0, 0, 0, 0};
    struct buffer body = {0};

    buffer_add_text(out, "\x89PNG\r\n\x1A\n");
    add_u32(&body, bitmap->width);
    add_u32(&body, bitmap->height);
    buffer_add(&body, one_bit_grey, sizeof one_bit_grey);
    encode_png_chunk(out, "IHDR", &body);
    add_rows(&body, bitmap);
    encode_png_chunk(out, "IDAT", &body);
    encode_png_chunk(out, "IEND", &body);
}
