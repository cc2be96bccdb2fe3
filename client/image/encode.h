/* Writing image files, in which lit is white. Each function appends a whole file. */
#pragma once

#include "proto/base/buffer.h"
#include "proto/bitmap.h"

void encode_pbm(struct buffer *out, const struct bitmap *bitmap);
void encode_png(struct buffer *out, const struct bitmap *bitmap);

/* Appends one chunk, and empties `body`. */
void encode_png_chunk(struct buffer *out, const char *type, struct buffer *body);
