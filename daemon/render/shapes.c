#include "daemon/render/shapes.h"

#include <stdlib.h>

/* Where the line from (a0, b0) to (a1, b1) is at `a`, to the nearest pixel. a0 <= a <= a1. */
static int line_at(int a, int a0, int b0, int a1, int b1)
{
    int64_t run = a1 - a0;
    int step = run ? (2 * (int64_t)(a - a0) * abs(b1 - b0) + run) / (2 * run) : 0;

    return b1 >= b0 ? b0 + step : b0 - step;
}

static void plot(struct canvas *canvas, int x, int y)
{
    if (x >= 0 && y >= 0 && x < canvas->width && y < canvas->height)
        canvas->rows[y][x / 8] |= 0x80 >> x % 8;
}

void shape_line(struct canvas *canvas, struct point from, struct point to)
{
    bool steep = abs(to.y - from.y) > abs(to.x - from.x);
    bool backward = steep ? to.y < from.y : to.x < from.x;
    struct point a = backward ? to : from, b = backward ? from : to;

    if (steep) {
        for (int y = MAX(a.y, 0); y <= MIN(b.y, canvas->height - 1); y++)
            plot(canvas, line_at(y, a.y, a.x, b.y, b.x), y);
    } else {
        for (int x = MAX(a.x, 0); x <= MIN(b.x, canvas->width - 1); x++)
            plot(canvas, x, line_at(x, a.x, a.y, b.x, b.y));
    }
}

static int square_root(int64_t square)
{
    int64_t root = 0;

    for (int64_t bit = 1 << 15; bit; bit >>= 1)
        if ((root + bit) * (root + bit) <= square)
            root += bit;
    return root;
}

/* How far a row's ends are from the sides. A row outside the box has nothing in it. */
static int inset(struct box box, int radius, int y)
{
    int64_t from_edge = MIN(y - box.y, box.y + box.h - 1 - y), rise = radius - from_edge;

    if (from_edge < 0)
        return (box.w + 1) / 2;
    return rise > 0 ? radius - square_root((int64_t)radius * (radius + 1) - 1 - rise * rise) : 0;
}

void shape_rect(struct canvas *canvas, struct box box, int radius, bool fill)
{
    if (box_is_empty(box))
        return;
    radius = MIN(radius, (MIN(box.w, box.h) - 1) / 2);
    for (int y = MAX(box.y, 0); y < MIN(box.y + box.h, canvas->height); y++) {
        int outer = inset(box, radius, y);
        int inner =
            fill ? (box.w + 1) / 2 : MAX(inset(box, radius, y - 1), inset(box, radius, y + 1));
        int thick = MAX(inner - outer, 1);

        canvas_fill(canvas, (struct box){box.x + outer, y, thick, 1});
        canvas_fill(canvas, (struct box){box.x + box.w - outer - thick, y, thick, 1});
    }
}

/* Marks where the edge crosses each row. At a mark, outside becomes inside, or inside becomes
 * outside. */
static void mark_crossings(struct canvas *marks, struct point from, struct point to)
{
    struct point a = from.y < to.y ? from : to, b = from.y < to.y ? to : from;

    for (int y = MAX(a.y, 0); y < MIN(b.y, marks->height); y++) {
        int x = line_at(y, a.y, a.x, b.y, b.x);

        x = MAX(x, 0);
        if (x < marks->width)
            marks->rows[y][x / 8] ^= 0x80 >> x % 8;
    }
}

static void fill_between_marks(struct canvas *canvas, const struct canvas *marks, int y)
{
    uint8_t inside = 0;

    for (int byte = 0; byte < canvas_stride(canvas); byte++) {
        uint8_t bits = marks->rows[y][byte];

        for (int shift = 1; shift < 8; shift *= 2)
            bits ^= bits >> shift;
        bits ^= inside;
        inside = bits & 1 ? 0xFF : 0;
        canvas->rows[y][byte] |= bits & 0xFF << MAX(8 * byte + 8 - canvas->width, 0);
    }
}

void shape_polygon(struct canvas *canvas, const struct point *points, size_t count, bool fill,
                   struct meter *meter)
{
    struct canvas marks;

    canvas_init(&marks, canvas->width, canvas->height);
    for (size_t i = 0; i < count && !meter_is_spent(meter, 8); i++) {
        shape_line(canvas, points[i], points[(i + 1) % count]);
        if (fill)
            mark_crossings(&marks, points[i], points[(i + 1) % count]);
    }
    for (int y = 0; fill && y < canvas->height; y++)
        fill_between_marks(canvas, &marks, y);
}
