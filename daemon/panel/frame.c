#include "daemon/panel/frame.h"

struct turn {
    bool swap, flip_x, flip_y;
};

static void light(struct frame *frame, const struct module *glass, struct turn turn, int x, int y)
{
    int column = turn.swap ? y : x, row = turn.swap ? x : y;

    column = turn.flip_x ? glass->width - 1 - column : column;
    row = turn.flip_y ? glass->height - 1 - row : row;
    frame->at[row / 8][column] |= 1 << row % 8;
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
    for (int y = 0; y < canvas->height; y++)
        for (int byte = 0; byte < canvas_stride(canvas); byte++)
            for (unsigned bits = canvas->rows[y][byte]; bits; bits &= bits - 1)
                light(frame, &setup->module, turn, 8 * byte + 7 - __builtin_ctz(bits), y);
}
