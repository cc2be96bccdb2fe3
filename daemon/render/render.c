#include "daemon/render/render.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/render/fit.h"
#include "daemon/render/graph_range.h"
#include "daemon/render/icons.h"
#include "daemon/render/prepare.h"
#include "daemon/render/qr.h"
#include "proto/base/alloc.h"

#define BLINK (500 * MILLISECOND)
#define USUAL_REST (10 * SECOND)

/* Each lights the item's pixels and darkens none; render_item gives them their colour. */
typedef void draw_fn(struct render *render, struct canvas *ink, struct item *item);

static struct box box_of(const struct item *item, const struct canvas *canvas)
{
    return (struct box){item->x, item->y, item->w == UNSET ? canvas->width - item->x : item->w,
                        item->h == UNSET ? canvas->height - item->y : item->h};
}

static usec_t start_of(const struct render *render, const struct item *item)
{
    return MIN(render->now, MAX(render->since, item->owner.started));
}

static void draw_pixel(struct render *render UNUSED, struct canvas *ink, struct item *item)
{
    canvas_fill(ink, (struct box){item->x, item->y, 1, 1});
}

static void draw_line(struct render *render UNUSED, struct canvas *ink, struct item *item)
{
    shape_line(ink, (struct point){item->x, item->y},
               (struct point){item->shape.x2, item->shape.y2});
}

static void draw_rect(struct render *render UNUSED, struct canvas *ink, struct item *item)
{
    shape_rect(ink, box_of(item, ink), item->shape.radius, item->shape.fill);
}

static void draw_circle(struct render *render UNUSED, struct canvas *ink, struct item *item)
{
    int r = item->shape.radius;

    shape_rect(ink, (struct box){item->x - r, item->y - r, 2 * r + 1, 2 * r + 1}, r,
               item->shape.fill);
}

static void draw_polygon(struct render *render, struct canvas *ink, struct item *item)
{
    struct canvas polygon;

    canvas_init(&polygon, ink->width, ink->height);
    shape_polygon(&polygon, item->shape.points.at, item->shape.points.count, item->shape.fill,
                  &render->meter);
    if (item->x || item->y) /* Layout has put it there. */
        canvas_move(&polygon, item->x, item->y);
    canvas_blend(ink, &polygon, COLOR_ON);
}

static void draw_icon(struct render *render UNUSED, struct canvas *ink, struct item *item)
{
    icon_draw(ink, item->icon.index, item->x, item->y, MAX(item->icon.scale, 1));
}

static size_t current_frame(struct render *render, const struct item *item)
{
    const usec_t *delays = item->bitmap.delays.at;
    usec_t period = 0;
    size_t frame = 0;

    if (item->bitmap.delays.count < 2)
        return 0;
    for (size_t i = 0; i < item->bitmap.delays.count; i++)
        period += delays[i];

    usec_t into = (render->now - start_of(render, item)) % MAX(period, 1);
    while (into >= delays[frame])
        into -= delays[frame++];
    render->next = MIN(render->next, render->now + delays[frame] - into);
    return frame;
}

static void draw_bitmap(struct render *render, struct canvas *ink, struct item *item)
{
    struct bits bits = {item->bitmap.data.at, item->w, item->h, bits_stride(item->w)};

    if (!item->bitmap.data.count)
        return;
    bits.data += current_frame(render, item) * bits.stride * bits.height;
    canvas_stamp(ink, bits, item->x, item->y, 1, canvas_box(ink));
}

/* Shown in place of a missing value. */
static void draw_dashes(struct canvas *ink, struct box box)
{
    int x = box.x + box.w / 2, y = box.y + (box.h - 1) / 2;

    canvas_fill(ink, box_overlap(box, (struct box){x - 5, y, 4, 1}));
    canvas_fill(ink, box_overlap(box, (struct box){x + 1, y, 4, 1}));
}

/* Says whether the range can be used. */
static bool find_range(const struct facts *facts, const struct item *item, struct range *range)
{
    const struct gauge_fields *gauge = &item->gauge;
    bool is_bar = item->type != ITEM_GRAPH;

    *range = gauge_range(gauge->range, is_bar);
    range->min = gauge->low ? expression_number(gauge->low, facts) : range->min;
    range->max = gauge->high ? expression_number(gauge->high, facts) : range->max;
    return is_bar ? range->min < range->max : !(range->min >= range->max);
}

double render_bar_value(const struct item *item, const struct facts *facts, struct range *range)
{
    const struct gauge_fields *gauge = &item->gauge;
    const double *samples = gauge->values.at;

    if (!find_range(facts, item, range))
        return NAN;
    if (gauge->source)
        return expression_number(gauge->source, facts);
    return gauge->values.count ? samples[gauge->values.count - 1] : NAN;
}

struct bar_use {
    const struct item *item;
    const struct facts *facts;
};

/* In steps that are finer than any bar's pixels. */
static double bar_length(const void *context)
{
    const struct bar_use *use = context;
    struct range range;
    double value = render_bar_value(use->item, use->facts, &range);

    return isnan(value) ? -1 : gauge_scale(range, value, 2 * LIMIT_WIDTH);
}

static void draw_bar(struct render *render, struct canvas *ink, struct item *item)
{
    const struct gauge_fields *gauge = &item->gauge;
    const struct facts *facts = render->facts;
    struct range range;
    double value = render_bar_value(item, facts, &range);

    if (facts)
        wall_clock_follow(facts->clock, bar_length, &(struct bar_use){item, facts}, false);
    gauge_bar(ink, box_of(item, ink), range, value,
              (struct gauge_look){gauge->style, gauge->is_of_page});
    if (isnan(value) && gauge->style == STYLE_PLAIN)
        draw_dashes(ink, box_of(item, ink));
}

static bool fits_samples(const struct gauge_fields *gauge, const struct facts *facts)
{
    return gauge->is_of_page && !gauge->is_rate && gauge->source &&
           !uses_data_rate(gauge->source, facts);
}

static void draw_graph(struct render *render, struct canvas *ink, struct item *item)
{
    const struct gauge_fields *gauge = &item->gauge;
    struct series series = {gauge->values.at, gauge->values.count};
    const struct facts *facts = render->facts;
    double history[LIMIT_HISTORY], means[TREND_SLOTS];
    struct box box = box_of(item, ink);
    struct range range;

    if (gauge->source)
        series = (struct series){history, expression_history(gauge->source, facts, history)};

    struct series readings = series;
    if (gauge->source && gauge->span && facts->trends)
        series = (struct series){
            means, trends_read(facts->trends, gauge->source, gauge->span, means, MAX(box.w, 1))};
    series.count = find_range(facts, item, &range) ? series.count : 0;
    if (box.w > 0 && series.count > (size_t)box.w)
        series = (struct series){series.at + series.count - box.w, box.w};
    if (series.count && fits_samples(gauge, facts))
        range = graph_range_fit(range, series, readings);
    gauge_graph(ink, box, range, series,
                (struct gauge_look){gauge->style, gauge->is_of_page, gauge->fill,
                                    !gauge->source || gauge->span});
    if (!series.count && gauge->style == STYLE_PLAIN)
        draw_dashes(ink, box);
}

struct box render_qr_square(const struct item *item, int width, int height)
{
    struct box room = {item->x, item->y, width - item->x, height - item->y};
    int side = MIN(room.w, room.h);

    if (item->text.qr_size != UNSET)
        return (struct box){item->x, item->y, item->text.qr_size, item->text.qr_size};
    return (struct box){room.x + (room.w - side) / 2, room.y + (room.h - side) / 2, side, side};
}

struct pen render_pen(struct render *render, const struct item *item)
{
    const struct typeset *set = &item->typeset;
    const struct font *font = set->font;

    if (!font && item->text.font)
        font = fonts_find(render->fonts, item->text.font);
    if (!font) /* A font can be gone after a change of configuration. */
        font = fonts_find(render->fonts, "normal");
    return (struct pen){render->fonts, font,       MAX(item->text.scale, 1), &render->meter,
                        set->baseline, set->pitch, set->cell && set->font,   set->keeps_numbers};
}

static struct text_box text_box_of(const struct item *item, const struct canvas *canvas)
{
    struct box box = box_of(item, canvas);
    int margin = item->text.margin;

    box = (struct box){box.x + margin, box.y + margin, box.w - 2 * margin, box.h - 2 * margin};
    if (item->text.overflow >= OVERFLOW_FIT) /* These promise that all of the text is seen. */
        box = box_overlap(box, canvas_box(canvas));
    return (struct text_box){box, item->align, item->valign, item->text.overflow,
                             item->typeset.skip};
}

static void draw_uncached(struct render *render, struct canvas *ink, struct item *item,
                          const char *text)
{
    struct pen pen = render_pen(render, item);
    struct text_box in = text_box_of(item, ink);

    if (item->type == ITEM_QR) {
        struct box square = render_qr_square(item, ink->width, ink->height);
        if (!qr_draw(ink, square, text))
            draw_dashes(ink, square);
    } else if (item->text.overflow == OVERFLOW_SCROLL && pen.keeps_numbers) {
        marquee_init_wrapped(&item->cache.text->marquee, text, &pen, &in);
    } else if (item->text.overflow == OVERFLOW_SCROLL) {
        marquee_init(&item->cache.text->marquee, text, &pen);
    } else if (box_is_empty(box_overlap(in.box, canvas_box(ink)))) {
        return;
    } else if (item->text.overflow == OVERFLOW_FIT) {
        fit_draw(ink, text, &pen, item->text.font || item->text.scale != UNSET, &in);
    } else if (item_is_log(item) && streq(pen.font->name, LOG_FONT)) {
        text_draw_log(ink, text, &pen, &in);
    } else {
        text_draw(ink, text, &pen, &in);
    }
}

static void update_cache(struct render *render, const struct canvas *like, struct item *item)
{
    struct buffer expanded = {0};

    if (item->text.format)
        format_expand(item->text.format, render->facts, &expanded);
    if (item->cache.text &&
        (!item->text.format || streq(item->cache.text->expanded, buffer_text(&expanded)))) {
        buffer_free(&expanded);
        return;
    }
    item_drop_cache(item);
    item->cache.text = xcalloc(1, sizeof *item->cache.text);
    item->cache.text->expanded = buffer_take(&expanded);
    canvas_init(&item->cache.text->ink, like->width, like->height);

    const char *text = item->text.format ? item->cache.text->expanded : item->text.string;
    char *prepared = item->text.format && item->type == ITEM_TEXT ? text_prepare(text) : NULL;
    draw_uncached(render, &item->cache.text->ink, item, prepared ? prepared : text);
    free(prepared);
}

static void draw_marquee(struct render *render, struct canvas *ink, struct item *item)
{
    struct pen pen = render_pen(render, item);
    struct text_box in = text_box_of(item, ink);
    usec_t start = start_of(render, item);

    if (box_is_empty(in.box))
        return;

    /* With a rest as long as the dwell, it scrolls again only if no other turn follows. */
    if (item->typeset.may_scroll)
        item->cache.text->marquee.rest = render->dwell ? render->dwell : USUAL_REST;

    usec_t next = marquee_draw(&item->cache.text->marquee, ink, &pen, &in, render->now - start);
    if (next != NEVER)
        render->next = MIN(render->next, start + next);

    usec_t period = marquee_period(&item->cache.text->marquee, &pen, in.box);
    if (period)
        render->time_needed =
            MAX(render->time_needed, MIN(start - render->since, render->dwell) + period);
}

static void draw_string(struct render *render, struct canvas *ink, struct item *item)
{
    if (!item_caches_text(item)) {
        draw_uncached(render, ink, item, item->text.string);
        return;
    }
    update_cache(render, ink, item);
    if (render->meter.spent)
        item_drop_cache(item);
    else if (item->text.overflow == OVERFLOW_SCROLL)
        draw_marquee(render, ink, item);
    else
        canvas_blend(ink, &item->cache.text->ink, COLOR_ON);
}

void render_item(struct render *render, struct canvas *canvas, struct item *item)
{
    static draw_fn *const draws[] = {
        [ITEM_PIXEL] = draw_pixel,   [ITEM_LINE] = draw_line,       [ITEM_RECT] = draw_rect,
        [ITEM_CIRCLE] = draw_circle, [ITEM_POLYGON] = draw_polygon, [ITEM_BITMAP] = draw_bitmap,
        [ITEM_TEXT] = draw_string,   [ITEM_BAR] = draw_bar,         [ITEM_GRAPH] = draw_graph,
        [ITEM_ICON] = draw_icon,     [ITEM_QR] = draw_string,
    };
    struct canvas ink;

    if (meter_is_spent(&render->meter, item_caches_text(item) ? METER_STRIDE / 4 : 8))
        return;
    if (item->blink) {
        usec_t beats = (render->now - render->since) / BLINK;

        render->next = MIN(render->next, render->since + (beats + 1) * BLINK);
        if (beats % 2)
            return;
    }
    if (item->type == ITEM_QR && item->color != COLOR_INVERT) /* Its dark modules must be dark. */
        canvas_paint(canvas, render_qr_square(item, canvas->width, canvas->height),
                     item->color == COLOR_ON ? COLOR_OFF : COLOR_ON);
    if (item->color == COLOR_ON) {
        draws[item->type](render, canvas, item);
        return;
    }
    /* Draw it on a canvas of its own, so that a pixel that it touches twice is inverted only once.
     */
    canvas_init(&ink, canvas->width, canvas->height);
    draws[item->type](render, &ink, item);
    canvas_blend(canvas, &ink, item->color);
}
