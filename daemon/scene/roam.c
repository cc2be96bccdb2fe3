#include "daemon/scene/roam.h"

enum { COLUMNS_MOST = 6, ROWS_MOST = 3, PERIOD = 64 /* Steps. */ };

static const struct reach widest = {COLUMNS_MOST, COLUMNS_MOST, ROWS_MOST, ROWS_MOST};

static struct reach least_of(struct reach a, struct reach b)
{
    return (struct reach){MIN(a.left, b.left), MIN(a.right, b.right), MIN(a.up, b.up),
                          MIN(a.down, b.down)};
}

static int dark_rows(const struct canvas *canvas, int from, int way)
{
    static const uint8_t dark[sizeof canvas->rows[0]];
    int count = 0;

    while (count < ROWS_MOST && memcmp(canvas->rows[from + way * count], dark, sizeof dark) == 0)
        count++;
    return count;
}

static struct reach reach_of(const struct canvas *canvas, int seam)
{
    struct box ink = canvas_extent(canvas);
    struct reach reach = {ink.x, canvas->width - ink.x - ink.w, ink.y,
                          canvas->height - ink.y - ink.h};

    if (box_is_empty(ink))
        return widest;
    if (seam) {
        struct reach clear = {COLUMNS_MOST, COLUMNS_MOST, dark_rows(canvas, seam, 1),
                              dark_rows(canvas, seam - 1, -1)};

        if (clear.up || clear.down) /* A QR code lies across it anyway. */
            reach = least_of(reach, clear);
    }
    return least_of(reach, widest);
}

/* Moves across and down at once, so that both change often. Every position is used equally often.
 */
static void jump(struct roam *roam, struct reach reach, int64_t step)
{
    int columns = reach.left + 1 + reach.right, rows = reach.up + 1 + reach.down;
    int column = step % columns, row = (column + step / columns) % rows;

    roam->dx = (reach.left + column) % columns - reach.left;
    roam->dy = (reach.up + row) % rows - reach.up;
}

/* Walks left and right along the rows, and then back. It starts where the page was laid out. */
static void walk(struct roam *roam, struct reach reach, int64_t step)
{
    int columns = reach.left + 1 + reach.right, places = columns * (reach.up + 1 + reach.down);
    int home = reach.up * columns + (reach.up % 2 ? reach.right : reach.left);
    int along = (home + step) % (2 * places), place = MIN(along, 2 * places - 1 - along);
    int row = place / columns, column = place % columns;

    roam->dx = (row % 2 ? columns - 1 - column : column) - reach.left;
    roam->dy = row - reach.up;
}

void roam_apply(struct roam *roam, struct canvas *canvas, int seam, int64_t step, bool jumps)
{
    if (!roam->has_begun || step / PERIOD != roam->period) {
        roam->recent[1] = roam->has_begun ? roam->recent[0] : widest;
        roam->recent[0] = widest;
        roam->period = step / PERIOD;
    }
    roam->recent[0] = least_of(roam->recent[0], reach_of(canvas, seam));

    struct reach reach = least_of(roam->recent[0], roam->recent[1]);
    if (!roam->has_begun || step != roam->step)
        (jumps ? jump : walk)(roam, reach, step);
    roam->has_begun = true;
    roam->step = step;
    roam->dx = CLAMP(roam->dx, -reach.left, reach.right);
    roam->dy = CLAMP(roam->dy, -reach.up, reach.down);
    if (roam->dx || roam->dy)
        canvas_move(canvas, roam->dx, roam->dy);
}
