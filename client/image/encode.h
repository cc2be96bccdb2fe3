/* Writing image files, in which lit is white. Each function appends a whole file. */
#pragma once

#include "client/image/bitmap.h"
#include "proto/base/buffer.h"

void encode_pbm(struct buffer *out, const struct bitmap *bitmap);
void encode_png(struct buffer *out, const struct bitmap *bitmap);
