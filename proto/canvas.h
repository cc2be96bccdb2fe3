/* A one-bit picture. Everything that draws on it is clipped to it. */
#pragma once

#include <stdint.h>

#include "proto/base/util.h"
#include "proto/protocol.h"

struct box {
    int x, y, w, h;
};

enum color { COLOR_ON, COLOR_OFF, COLOR_INVERT };

/* Rows as in a bitmap item, high bit first. Bits outside the picture stay zero. */
struct canvas {
    int width, height;
    uint8_t rows[LIMIT_HEIGHT][LIMIT_WIDTH / 8];
};

/* Bits in the same layout, of any size. */
struct bits {
    const uint8_t *data;
    int width, height, stride;
};

static inline int bits_stride(int width)
{
    return (width + 7) / 8;
}

static inline int canvas_stride(const struct canvas *canvas)
{
    return bits_stride(canvas->width);
}

static inline struct box canvas_box(const struct canvas *canvas)
{
    return (struct box){0, 0, canvas->width, canvas->height};
}

static inline bool canvas_get(const struct canvas *canvas, int x, int y)
{
    return canvas->rows[y][x / 8] >> (7 - x % 8) & 1;
}

/* The same, but pixels beyond the right or bottom edge are dark. */
static inline bool canvas_is_lit(const struct canvas *canvas, int x, int y)
{
    return x < canvas->width && y < canvas->height && canvas_get(canvas, x, y);
}

static inline bool canvas_equals(const struct canvas *a, const struct canvas *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

/* Unlike the rest, this is not clipped. */
static inline void canvas_light(struct canvas *canvas, int x, int y)
{
    canvas->rows[y][x / 8] |= 0x80 >> x % 8;
}

static inline bool box_is_empty(struct box box)
{
    return box.w <= 0 || box.h <= 0;
}

struct box box_overlap(struct box a, struct box b);
struct box box_union(struct box a, struct box b);

void canvas_init(struct canvas *canvas, int width, int height);
void canvas_paint(struct canvas *canvas, struct box box, enum color color);

static inline void canvas_fill(struct canvas *canvas, struct box box)
{
    canvas_paint(canvas, box, COLOR_ON);
}

/* Lights the set bits, each as a square of `scale` pixels, within `clip`. */
void canvas_stamp(struct canvas *canvas, struct bits bits, int x, int y, int scale,
                  struct box clip);

/* Applies `color` wherever `ink`, of the same size, is lit. */
void canvas_blend(struct canvas *canvas, const struct canvas *ink, enum color color);

/* The smallest box around all lit pixels. */
struct box canvas_extent(const struct canvas *canvas);
void canvas_move(struct canvas *canvas, int dx, int dy);

/* The protocol packs the rows with no gaps between them. canvas_pack returns the packed size. */
size_t canvas_pack(const struct canvas *canvas, uint8_t *bytes);
void canvas_unpack(struct canvas *canvas, const uint8_t *bytes);

static inline size_t canvas_packed_size(const struct canvas *canvas)
{
    return (size_t)canvas_stride(canvas) * canvas->height;
}
