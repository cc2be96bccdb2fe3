/* The reader of each format, and what they share. All return false with `problem` set. */
#pragma once

#include "client/image/image.h"
#include "proto/base/library.h"

/* Each fills `image`. The GIF and PNG readers also call image_emit_frame() themselves. */
bool bmp_read(struct image_reader *reader);
bool gif_read(struct image_reader *reader);
bool jpeg_read(struct image_reader *reader);
bool png_read(struct image_reader *reader);
bool pnm_read(struct image_reader *reader);
bool xbm_read(struct image_reader *reader);

/* Fails with a message that says what the file is. `text` is the start of the file, decoded. */
bool image_refuse_unsupported(struct image_reader *reader, const char *text);

/* The part of png_read() that libpng does. */
bool png_decode(struct image_reader *reader);

/* Gives `image` to take_frame(). */
bool image_emit_frame(struct image_reader *reader, int milliseconds);

/* The image libraries are loaded on first use. Linking them would double the time that every other
 * verb takes. */
bool image_load_library(struct image_reader *reader, const char *soname,
                        const struct symbol *symbols, size_t count);

bool image_check_size(struct image_reader *reader, int64_t width, int64_t height);

/* Checks the size, and fills `image` with transparent pixels. */
bool image_allocate(struct image_reader *reader, int64_t width, int64_t height);

bool image_cut_short(struct image_reader *reader);
bool image_damaged(struct image_reader *reader, const char *how);

/* Steps over the next bytes of the file and returns them, or NULL if there are too few. */
const uint8_t *image_take(struct image_reader *reader, size_t count);

/* An opaque pixel, by the weights of ITU-R BT.601. */
static inline struct pixel pixel_from_rgb(unsigned red, unsigned green, unsigned blue)
{
    return (struct pixel){(77 * red + 150 * green + 29 * blue + 128) >> 8, 255};
}

static inline uint32_t read_uint(const uint8_t *bytes, int count, bool big_endian)
{
    uint32_t value = 0;

    for (int i = 0; i < count; i++)
        value = value << 8 | bytes[big_endian ? i : count - 1 - i];
    return value;
}
