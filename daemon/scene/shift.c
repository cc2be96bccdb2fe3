#include "daemon/scene/shift.h"

/* Every place within two columns and one row, each next to the one before. */
static const struct {
    int8_t dx, dy;
} orbit[] = {
    {0, 0},   {1, 1},   {2, 1},  {2, 0},  {2, -1}, {1, 0},  {1, -1}, {0, -1},
    {-1, -1}, {-2, -1}, {-2, 0}, {-2, 1}, {-1, 0}, {-1, 1}, {0, 1},
};

void shift_apply(struct shift *shift, struct canvas *canvas, int64_t step)
{
    int64_t period = step / (int64_t)COUNT(orbit);

    if (period != shift->period)
        *shift = (struct shift){.seen = {{0}, shift->seen[0]}, .period = period};
    shift->seen[0] = box_union(shift->seen[0], canvas_extent(canvas));

    struct box used = box_union(shift->seen[0], shift->seen[1]);
    int dx = CLAMP(orbit[step % COUNT(orbit)].dx, -used.x, canvas->width - used.x - used.w);
    int dy = CLAMP(orbit[step % COUNT(orbit)].dy, -used.y, canvas->height - used.y - used.h);
    if (dx || dy)
        canvas_move(canvas, dx, dy);
}
