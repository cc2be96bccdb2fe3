/* Writing image files, in which lit is white. Each function appends a whole file. */
#pragma once

#include "proto/base/buffer.h"
#include "proto/canvas.h"

void encode_pbm(struct buffer *out, const struct canvas *canvas);
void encode_png(struct buffer *out, const struct canvas *canvas);

struct rgb {
    uint8_t red, green, blue;
};

/* `pixels` are places in the palette, row by row. */
void encode_png_indexed(struct buffer *out, const uint8_t *pixels, int width, int height,
                        const struct rgb palette[256]);

/* Appends one chunk, and empties `body`. */
void encode_png_chunk(struct buffer *out, const char *type, struct buffer *body);
