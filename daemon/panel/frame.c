#include "daemon/panel/frame.h"

#include <endian.h>

struct turn {
    bool swap, flip_x, flip_y;
};

/* The picture is converted in tiles of 8 by 8 pixels, each in 64 bits. This swaps a tile's rows and
 * columns. */
static uint64_t transpose(uint64_t tile)
{
    uint64_t differ = (tile ^ tile >> 7) & 0x00AA00AA00AA00AA;

    tile ^= differ ^ differ << 7;
    differ = (tile ^ tile >> 14) & 0x0000CCCC0000CCCC;
    tile ^= differ ^ differ << 14;
    differ = (tile ^ tile >> 28) & 0x00000000F0F0F0F0;
    return tile ^ differ ^ differ << 28;
}

/* The input has a byte for each row, with the first column in the high bit. The result has a byte
 * for each column of the panel, with the first row in the low bit. */
static uint64_t turn_tile(uint64_t tile, struct turn turn)
{
    tile = turn.swap ? transpose(tile) : tile;
    tile = transpose(turn.flip_y != turn.swap ? __builtin_bswap64(tile) : tile);
    return turn.flip_x == turn.swap ? __builtin_bswap64(tile) : tile;
}

static void copy_tile(struct frame *frame, const struct module *panel, struct turn turn,
                      const struct canvas *canvas, int x, int y)
{
    int column = turn.swap ? y : x, row = turn.swap ? x : y;
    uint64_t tile = 0;

    for (int i = 7; i >= 0; i--)
        tile = tile << 8 | canvas->rows[y + i][x / 8];
    tile = htole64(turn_tile(tile, turn));
    column = turn.flip_x ? panel->width - 8 - column : column;
    row = turn.flip_y ? panel->height - 8 - row : row;
    memcpy(&frame->at[row / 8][column], &tile, sizeof tile);
}

void frame_from_canvas(struct frame *frame, const struct canvas *canvas, const struct setup *setup)
{
    /* By quarter turns of the picture, clockwise. */
    static const struct turn turns[] = {
        {false, false, false}, {true, true, false}, {false, true, true}, {true, false, true}};
    struct turn turn = turns[(setup->rotate + setup->module.rotate) / 90 % 4];

    turn.flip_x ^= setup->mirror && !turn.swap;
    turn.flip_y ^= setup->mirror && turn.swap;
    memset(frame, 0, sizeof *frame);
    for (int y = 0; y < canvas->height; y += 8)
        for (int x = 0; x < canvas->width; x += 8)
            copy_tile(frame, &setup->module, turn, canvas, x, y);
}
