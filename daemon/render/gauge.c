#include "daemon/render/gauge.h"

#include <math.h>

#include "daemon/render/shapes.h"

struct range gauge_range(struct range range, bool is_bar)
{
    return (struct range){is_bar && isnan(range.min) ? 0 : range.min,
                          is_bar && isnan(range.max) ? 100 : range.max};
}

/* Everything is halved first, so that no range overflows. */
int gauge_scale(struct range range, double value, int steps)
{
    double share = (value / 2 - range.min / 2) / (range.max / 2 - range.min / 2);

    return share > 0 ? (int)(MIN(share, 1) * steps + 0.5) : 0;
}

/* Lights every second pixel in both directions, counted from the bottom right of `grid`. */
static void fill_dotted(struct canvas *canvas, struct box box, struct box grid)
{
    box = box_overlap(box, canvas_box(canvas));
    for (int y = box.y + ((grid.y + grid.h - 1 - box.y) & 1); y < box.y + box.h; y += 2)
        for (int x = box.x + ((grid.x + grid.w - 1 - box.x) & 1); x < box.x + box.w; x += 2)
            canvas_light(canvas, x, y);
}

static bool shows_zero(struct range range, struct gauge_look look)
{
    return look.shows_zero && range.min < 0 && range.max > 0;
}

/* A thin bar runs along a dotted track, and a thick bar inside a rounded outline. */
static void light_bar(struct canvas *canvas, struct box box, struct range range, double value,
                      bool from_zero)
{
    int zero = from_zero ? MIN(gauge_scale(range, 0, box.w), box.w - 1) : 0;
    int tip = gauge_scale(range, value, box.w);
    int start = MIN(zero, tip), end = MAX(zero + from_zero, tip); /* Zero itself is the mark. */
    struct box track = {box.x, box.y + box.h / 2, box.w, 1};

    if (box.h >= 6) {
        shape_rect(canvas, box, 1, false);
        canvas_fill(canvas,
                    box_overlap((struct box){box.x + start + !from_zero, box.y, end - start, box.h},
                                (struct box){box.x + 1, box.y + 1, box.w - 2, box.h - 2}));
    } else {
        canvas_fill(canvas, (struct box){box.x + start, box.y, end - start, box.h});
        fill_dotted(canvas, (struct box){box.x, track.y, start - 1, 1}, track);
        fill_dotted(canvas, (struct box){box.x + end + 1, track.y, box.w - end - 1, 1}, track);
    }
}

void gauge_bar(struct canvas *canvas, struct box box, struct range range, double value,
               struct gauge_look look)
{
    /* A thin bar has no gap inside its outline, and a very thin bar has no outline. */
    int thickness = MIN(box.w, box.h), rim = thickness >= 7 ? 2 : thickness >= 3;
    struct box fill = {box.x + rim, box.y + rim, box.w - 2 * rim, box.h - 2 * rim};

    range = gauge_range(range, true);
    if (look.style == STYLE_LIGHT && box.w >= box.h) {
        light_bar(canvas, box, range, value, shows_zero(range, look) && !isnan(value));
        return;
    }
    if (rim)
        shape_rect(canvas, box, 0, false);
    if (box.w >= box.h) {
        fill.w = gauge_scale(range, value, fill.w);
    } else {
        int height = gauge_scale(range, value, fill.h);
        fill = (struct box){fill.x, fill.y + fill.h - height, fill.w, height};
    }
    canvas_fill(canvas, fill);
}

struct range gauge_extent(struct range range, struct series series)
{
    struct range seen = {fmin(range.min, range.max), fmax(range.min, range.max)};

    for (size_t i = 0; i < series.count; i++)
        seen = (struct range){fmin(seen.min, series.at[i]), fmax(seen.max, series.at[i])};
    return seen;
}

static struct range with_missing_ends(struct range range, struct series series)
{
    struct range seen = gauge_extent((struct range){0, 0}, series);

    return (struct range){isnan(range.min) ? seen.min : range.min,
                          isnan(range.max) ? seen.max : range.max};
}

static int row_of(struct box box, struct range range, double sample)
{
    return box.y + box.h - 1 - gauge_scale(range, sample, box.h - 1);
}

static double sample_at(struct series series, int columns, int column)
{
    return series.at[(int64_t)MAX(column, 0) * series.count / columns];
}

/* Zero is dashed, to stand out from the dots. */
static void draw_base(struct canvas *canvas, struct box box, int row, bool is_zero)
{
    if (!is_zero)
        fill_dotted(canvas, (struct box){box.x, row, box.w, 1}, box);
    for (int x = box.x + box.w - 3; is_zero && x > box.x - 3; x -= 4)
        canvas_fill(canvas, box_overlap(box, (struct box){x, row, 3, 1}));
}

void gauge_graph(struct canvas *canvas, struct box box, struct range range, struct series series,
                 struct gauge_look look)
{
    bool is_solid = look.fill && look.style == STYLE_PLAIN;

    if (box_is_empty(box))
        return;
    range = with_missing_ends(range, series);

    int base = row_of(box, range, shows_zero(range, look) ? 0 : range.min);
    int columns = look.stretch && series.count ? box.w : (int)series.count;
    int first = box.x + box.w - columns;
    if (look.style == STYLE_LIGHT)
        draw_base(canvas, box, base, shows_zero(range, look));
    for (int x = MAX(first, 0); columns && x < MIN(box.x + box.w, canvas->width); x++) {
        double sample = sample_at(series, columns, x - first);
        double last = sample_at(series, columns, x - first - 1);

        if (isnan(sample))
            continue;

        int y = row_of(box, range, sample), before = isnan(last) ? y : row_of(box, range, last);
        int top = is_solid ? y : MIN(y, before + 1), bottom = is_solid ? base : MAX(y, before - 1);

        canvas_fill(canvas, (struct box){x, top, 1, bottom - top + 1});
        if (look.fill && !is_solid) {
            fill_dotted(canvas, (struct box){x, bottom + 2, 1, base - bottom - 1}, box);
            fill_dotted(canvas, (struct box){x, base, 1, top - base - 1}, box);
        }
    }
}
