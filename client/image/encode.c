/* The pictures are small, so a PNG is stored uncompressed and needs no library. */
#include "client/image/encode.h"

#include "proto/base/crc.h"

enum { PNG_GREY = 0, PNG_INDEXED = 3, MAX_BLOCK = 65535 };

void encode_pbm(struct buffer *out, const struct canvas *canvas)
{
    buffer_printf(out, "P4\n%d %d\n", canvas->width, canvas->height);
    for (int y = 0; y < canvas->height; y++)
        for (int i = 0; i < canvas_stride(canvas); i++)
            buffer_repeat(out, (char)~canvas->rows[y][i], 1);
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
    buffer_add_number(out, body->length, 4);

    size_t start = out->length;
    buffer_add_text(out, type);
    buffer_add(out, body->data, body->length);
    buffer_add_number(out, crc_of(out->data + start, out->length - start), 4);
    buffer_free(body);
}

static void begin_png(struct buffer *out, int width, int height, int depth, int kind)
{
    struct buffer body = {0};

    buffer_add_text(out, "\x89PNG\r\n\x1A\n");
    buffer_add_number(&body, width, 4);
    buffer_add_number(&body, height, 4);
    buffer_add(&body, (uint8_t[]){depth, kind, 0, 0, 0}, 5);
    encode_png_chunk(out, "IHDR", &body);
}

/* A zlib stream of stored blocks. */
static void add_stream(struct buffer *out, const struct buffer *bytes)
{
    buffer_add_number(out, 0x7801, 2);
    for (size_t at = 0; at < bytes->length; at += MAX_BLOCK) {
        size_t length = MIN(bytes->length - at, MAX_BLOCK);
        bool is_last = at + length == bytes->length;

        buffer_add(out, (uint8_t[]){is_last, length, length >> 8, ~length, ~length >> 8}, 5);
        buffer_add(out, bytes->data + at, length);
    }
    buffer_add_number(out, adler32(bytes->data, bytes->length), 4);
}

static void end_png(struct buffer *out, const uint8_t *pixels, size_t stride, int height)
{
    struct buffer rows = {0}, body = {0};

    for (int y = 0; y < height; y++) {
        buffer_repeat(&rows, 0, 1); /* No filter. */
        buffer_add(&rows, pixels + y * stride, stride);
    }
    add_stream(&body, &rows);
    buffer_free(&rows);
    encode_png_chunk(out, "IDAT", &body);
    encode_png_chunk(out, "IEND", &body);
}

void encode_png(struct buffer *out, const struct canvas *canvas)
{
    uint8_t bytes[sizeof canvas->rows];

    canvas_pack(canvas, bytes);
    begin_png(out, canvas->width, canvas->height, 1, PNG_GREY);
    end_png(out, bytes, canvas_stride(canvas), canvas->height);
}

void encode_png_indexed(struct buffer *out, const uint8_t *pixels, int width, int height,
                        const struct rgb palette[256])
{
    struct buffer body = {0};

    begin_png(out, width, height, 8, PNG_INDEXED);
    for (const struct rgb *color = palette; color < palette + 256; color++)
        buffer_add(&body, (uint8_t[]){color->red, color->green, color->blue}, 3);
    encode_png_chunk(out, "PLTE", &body);
    end_png(out, pixels, width, height);
}
