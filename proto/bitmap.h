/* A picture no larger than a panel, laid out as the protocol has it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "proto/base/util.h"
#include "proto/protocol.h"

struct bitmap {
    int width, height;
    uint8_t bits[LIMIT_SIDE * LIMIT_SIDE / 8]; /* Rows from the top, padded, high bit first. */
};

static inline size_t bitmap_stride(const struct bitmap *bitmap)
{
    return (bitmap->width + 7) / 8;
}

static inline size_t bitmap_bytes(const struct bitmap *bitmap)
{
    return bitmap_stride(bitmap) * bitmap->height;
}

/* What is past the right or the bottom is dark. */
static inline bool bitmap_lit(const struct bitmap *bitmap, int x, int y)
{
    return x < bitmap->width && y < bitmap->height &&
           bitmap->bits[y * bitmap_stride(bitmap) + x / 8] & 0x80 >> x % 8;
}

static inline void bitmap_light(struct bitmap *bitmap, int x, int y)
{
    bitmap->bits[y * bitmap_stride(bitmap) + x / 8] |= 0x80 >> x % 8;
}
