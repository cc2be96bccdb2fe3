#include "daemon/render/refit.h"

static int difference(const struct canvas *canvas, int y)
{
    int bits = 0;

    for (int byte = 0; byte < canvas_stride(canvas); byte++)
        bits += __builtin_popcount(canvas->rows[y][byte] ^ canvas->rows[y + 1][byte]);
    return bits;
}

/* Scaling would blur strokes into each other. This only shortens upright ones, while there are any.
 */
static void lose_a_row(struct canvas *canvas)
{
    int best = 0;

    for (int y = 1; y < canvas->height - 1; y++)
        if (difference(canvas, y) < difference(canvas, best))
            best = y;
    for (int byte = 0; byte < canvas_stride(canvas); byte++)
        canvas->rows[best + 1][byte] |= canvas->rows[best][byte];
    memmove(canvas->rows[best], canvas->rows[best + 1],
            (--canvas->height - best) * sizeof canvas->rows[0]);
}

struct glyph glyph_refit(struct glyph glyph, const struct font *sans, struct canvas *scratch)
{
    int zoom = sans->zoom, width = MIN(glyph.bits.width * zoom, LIMIT_WIDTH);
    int height = MIN(glyph.bits.height * zoom, sans->ascent + sans->descent);
    struct glyph fitted = {
        .bits = {NULL, width, height, sizeof scratch->rows[0]},
        .left = glyph.left * zoom,
        .top = CLAMP(glyph.top * zoom, height - sans->descent, sans->ascent),
        .advance = glyph.advance * zoom,
    };

    if (!scratch)
        return fitted;
    canvas_init(scratch, width, MIN(glyph.bits.height * zoom, LIMIT_HEIGHT));
    canvas_stamp(scratch, glyph.bits, 0, 0, zoom, canvas_box(scratch));
    while (scratch->height > height)
        lose_a_row(scratch);
    fitted.bits.data = (const uint8_t *)scratch->rows;
    return fitted;
}
