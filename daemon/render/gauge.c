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

/* A thin bar runs along a dotted track, and a thick bar inside a rounded outline. */
static void light_bar(struct canvas *canvas, struct box box, struct range range, double value)
{
    bool is_thick = box.h >= 6;
    int length = gauge_scale(range, value, box.w);
    struct box track = {box.x + length + 1, box.y + box.h / 2, box.w - length - 1, 1};

    if (is_thick) {
        shape_rect(canvas, box, 1, false);
        canvas_fill(canvas, (struct box){box.x + 1, box.y + 1, MIN(length, box.w - 2), box.h - 2});
    } else {
        canvas_fill(canvas, (struct box){box.x, box.y, length, box.h});
        fill_dotted(canvas, track, track);
    }
}

void gauge_bar(struct canvas *canvas, struct box box, struct range range, double value,
               enum gauge_style style)
{
    /* A thin bar has no gap inside its outline, and a very thin bar has no outline. */
    int thickness = MIN(box.w, box.h), rim = thickness >= 7 ? 2 : thickness >= 3;
    struct box fill = {box.x + rim, box.y + rim, box.w - 2 * rim, box.h - 2 * rim};

    range = gauge_range(range, true);
    if (style == STYLE_LIGHT && box.w >= box.h) {
        light_bar(canvas, box, range, value);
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

static struct range with_missing_ends(struct range range, struct series series)
{
    struct range seen = {0, 0};

    for (size_t i = 0; i < series.count && (isnan(range.min) || isnan(range.max)); i++)
        seen = (struct range){fmin(seen.min, series.at[i]), fmax(seen.max, series.at[i])};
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

void gauge_graph(struct canvas *canvas, struct box box, struct range range, struct series series,
                 bool stretch, bool fill, enum gauge_style style)
{
    bool is_solid = fill && style == STYLE_PLAIN;

    if (style == STYLE_LIGHT && box.h > 0)
        fill_dotted(canvas, (struct box){box.x, box.y + box.h - 1, box.w, 1}, box);
    if (box_is_empty(box) || !series.count)
        return;
    if (series.count > (size_t)box.w)
        series = (struct series){series.at + series.count - box.w, box.w};
    range = with_missing_ends(range, series);

    int columns = stretch ? box.w : (int)series.count, first = box.x + box.w - columns;
    for (int x = MAX(first, 0); x < MIN(box.x + box.w, canvas->width); x++) {
        double sample = sample_at(series, columns, x - first);
        double last = sample_at(series, columns, x - first - 1);

        if (isnan(sample))
            continue;

        int y = row_of(box, range, sample), before = isnan(last) ? y : row_of(box, range, last);
        int top = is_solid ? y : MIN(y, before + 1);
        int bottom = is_solid ? box.y + box.h - 1 : MAX(y, before - 1);

        canvas_fill(canvas, (struct box){x, top, 1, bottom - top + 1});
        if (fill && !is_solid)
            fill_dotted(canvas, (struct box){x, bottom + 2, 1, box.y + box.h - bottom - 2}, box);
    }
}
