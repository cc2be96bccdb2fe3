#include "proto/canvas.h"

#include <assert.h>
#include <endian.h>
#include <stdlib.h>

struct box box_overlap(struct box a, struct box b)
{
    int x = MAX(a.x, b.x), y = MAX(a.y, b.y);

    return (struct box){x, y, MIN(a.x + a.w, b.x + b.w) - x, MIN(a.y + a.h, b.y + b.h) - y};
}

struct box box_union(struct box a, struct box b)
{
    int x = MIN(a.x, b.x), y = MIN(a.y, b.y);

    if (box_is_empty(a) || box_is_empty(b))
        return box_is_empty(a) ? b : a;
    return (struct box){x, y, MAX(a.x + a.w, b.x + b.w) - x, MAX(a.y + a.h, b.y + b.h) - y};
}

void canvas_init(struct canvas *canvas, int width, int height)
{
    *canvas = (struct canvas){.width = width, .height = height};
}

static uint8_t apply(uint8_t byte, uint8_t mask, enum color color)
{
    return color == COLOR_ON ? byte | mask : color == COLOR_OFF ? byte & ~mask : byte ^ mask;
}

/* The bits of a row's byte that lie within the box. */
static uint8_t mask_of(struct box box, int byte)
{
    return 0xFF >> MAX(box.x - 8 * byte, 0) & 0xFF << MAX(8 * byte + 8 - box.x - box.w, 0);
}

void canvas_paint(struct canvas *canvas, struct box box, enum color color)
{
    box = box_overlap(box, canvas_box(canvas));
    if (box_is_empty(box))
        return;
    for (int byte = box.x / 8; byte < bits_stride(box.x + box.w); byte++) {
        uint8_t mask = mask_of(box, byte);

        for (int y = box.y; y < box.y + box.h; y++)
            canvas->rows[y][byte] = apply(canvas->rows[y][byte], mask, color);
    }
}

/* Eight bits of a row from any position of -7 or more. */
static uint8_t eight_from(const uint8_t *row, int stride, int x)
{
    int byte = (x + 8) / 8 - 1;
    unsigned pair = (byte >= 0 ? row[byte] << 8 : 0) | (byte + 1 < stride ? row[byte + 1] : 0);

    return pair >> (8 - (x + 8) % 8);
}

static void stamp_row(uint8_t *to, const uint8_t *from, int stride, int x, struct box area)
{
    for (int byte = area.x / 8; byte < bits_stride(area.x + area.w); byte++)
        to[byte] |= eight_from(from, stride, 8 * byte - x) & mask_of(area, byte);
}

static void stamp_scaled_row(uint8_t *to, const uint8_t *from, int x, int scale, struct box area)
{
    for (int at = area.x; at < area.x + area.w; at++) {
        int bit = (at - x) / scale;

        to[at / 8] |= (from[bit / 8] >> (7 - bit % 8) & 1) << (7 - at % 8);
    }
}

void canvas_stamp(struct canvas *canvas, struct bits bits, int x, int y, int scale, struct box clip)
{
    struct box area = {x, y, bits.width * scale, bits.height * scale};

    area = box_overlap(box_overlap(area, clip), canvas_box(canvas));
    for (int row = area.y; row < area.y + area.h && area.w > 0; row++) {
        const uint8_t *from = bits.data + (size_t)((row - y) / scale) * bits.stride;

        if (scale == 1)
            stamp_row(canvas->rows[row], from, bits_stride(bits.width), x, area);
        else
            stamp_scaled_row(canvas->rows[row], from, x, scale, area);
    }
}

void canvas_blend(struct canvas *canvas, const struct canvas *ink, enum color color)
{
    for (int y = 0; y < canvas->height; y++)
        for (size_t byte = 0; byte < sizeof canvas->rows[0]; byte++)
            canvas->rows[y][byte] = apply(canvas->rows[y][byte], ink->rows[y][byte], color);
}

struct box canvas_extent(const struct canvas *canvas)
{
    uint8_t columns[LIMIT_WIDTH / 8] = {0};
    int top = -1, bottom = -1, left = -1, right = -1;

    for (int y = 0; y < canvas->height; y++) {
        uint8_t any = 0;

        for (size_t byte = 0; byte < sizeof columns; byte++) {
            any |= canvas->rows[y][byte];
            columns[byte] |= canvas->rows[y][byte];
        }
        top = any && top < 0 ? y : top;
        bottom = any ? y : bottom;
    }
    for (int x = 0; x < canvas->width; x++) {
        bool any = columns[x / 8] >> (7 - x % 8) & 1;

        left = any && left < 0 ? x : left;
        right = any ? x : right;
    }
    return top < 0 ? (struct box){0} : (struct box){left, top, right - left + 1, bottom - top + 1};
}

/* A mask for the first `count` pixels of half a row. */
static uint64_t leading(int count)
{
    return count >= 64 ? UINT64_MAX : ~(UINT64_MAX >> MAX(count, 0));
}

static uint64_t shifted(uint64_t half, int right)
{
    return abs(right) >= 64 ? 0 : right >= 0 ? half >> right : half << -right;
}

/* Moves 64 pixels at a time, for speed: each frame of a page that moves against wear comes here. */
static void move_row(uint8_t *to, const uint8_t *from, int dx, int width)
{
    uint64_t halves[2];

    static_assert(sizeof halves == LIMIT_WIDTH / 8, "a row is two words");
    memcpy(halves, from, sizeof halves);

    uint64_t left = be64toh(halves[0]), right = be64toh(halves[1]);
    halves[0] = htobe64((shifted(left, dx) | shifted(right, dx + 64)) & leading(width));
    halves[1] = htobe64((shifted(left, dx - 64) | shifted(right, dx)) & leading(width - 64));
    memcpy(to, halves, sizeof halves);
}

void canvas_move(struct canvas *canvas, int dx, int dy)
{
    struct canvas before = *canvas;

    canvas_init(canvas, before.width, before.height);
    for (int y = MAX(dy, 0); y < before.height + MIN(dy, 0); y++)
        move_row(canvas->rows[y], before.rows[y - dy], dx, before.width);
}

size_t canvas_pack(const struct canvas *canvas, uint8_t *bytes)
{
    size_t stride = canvas_stride(canvas);

    for (int y = 0; y < canvas->height; y++)
        memcpy(bytes + y * stride, canvas->rows[y], stride);
    return canvas_packed_size(canvas);
}

void canvas_unpack(struct canvas *canvas, const uint8_t *bytes)
{
    struct bits bits = {bytes, canvas->width, canvas->height, canvas_stride(canvas)};

    canvas_stamp(canvas, bits, 0, 0, 1, canvas_box(canvas));
}
