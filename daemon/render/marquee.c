#include "daemon/render/marquee.h"

#include <stdlib.h>

#include "daemon/render/bidi.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

#define PAUSE SECOND
#define STEP (33 * MILLISECOND)

enum { PIECE = 1 << 20 }; /* Pixels measured at once, which keeps each sum within an int. */
enum { REORDERED_MOST = 64 << 10 }; /* Bytes. So many take an hour to scroll by. */

static void put_in_order(struct marquee *marquee)
{
    struct buffer seen = {0};

    marquee->from_right = bidi_starts_at_right(marquee->text);
    marquee->text[utf8_prefix(marquee->text, REORDERED_MOST)] = '\0';
    bidi_reorder(&seen, marquee->text, marquee->from_right);
    free(marquee->text);
    marquee->text = buffer_take(&seen);
}

void marquee_init(struct marquee *marquee, const char *text, const struct pen *pen)
{
    struct buffer joined = {0};

    for (; *text; text++)
        buffer_add(&joined, *text == '\n' ? "   " : text, *text == '\n' ? 3 : 1);
    *marquee = (struct marquee){.text = buffer_take(&joined), .line.reading = READ_AS_SEEN};
    if (bidi_is_needed(marquee->text, strlen(marquee->text)))
        put_in_order(marquee);
    marquee->cursor = marquee->line.end = marquee->text;
    while (*marquee->line.end && !meter_is_spent(pen->meter, 1)) {
        struct line_of_text piece = line_take(pen, marquee->line.end, PIECE, BREAK_NEVER);

        marquee->width += piece.width;
        marquee->line.end = piece.end;
        marquee->line.above = MAX(marquee->line.above, piece.above);
        marquee->line.below = MAX(marquee->line.below, piece.below);
    }
}

void marquee_init_wrapped(struct marquee *marquee, const char *text, const struct pen *pen,
                          const struct text_box *in)
{
    text = text_skip(pen, text, in, BREAK_ANYWHERE);
    for (int rows = in->box.h - pen->pitch; marquee; rows -= pen->pitch) {
        struct line_of_text line = line_take(pen, text ? text : "", in->box.w, BREAK_ANYWHERE);
        char *own = xstrndup(line.start, line.end - line.start);

        marquee_init(marquee, own, pen);
        free(own);
        text = line.next;
        marquee->below = text && rows > 0 ? xcalloc(1, sizeof *marquee) : NULL;
        marquee = marquee->below;
    }
}

void marquee_free(struct marquee *marquee)
{
    if (marquee->below)
        marquee_free(marquee->below);
    free(marquee->below);
    free(marquee->text);
    *marquee = (struct marquee){0};
}

static int64_t steps(const struct marquee *marquee, const struct pen *pen, struct box box)
{
    return (MAX(marquee->width - box.w, 0) + pen->scale - 1) / pen->scale;
}

static usec_t period_of_line(const struct marquee *marquee, const struct pen *pen, struct box box)
{
    return marquee->width > box.w ? 2 * PAUSE + steps(marquee, pen, box) * STEP : 0;
}

usec_t marquee_period(const struct marquee *marquee, const struct pen *pen, struct box box)
{
    usec_t longest = 0;

    for (; marquee; marquee = marquee->below)
        longest = MAX(longest, period_of_line(marquee, pen, box));
    return longest;
}

static void seek(struct marquee *marquee, const struct pen *pen, int64_t offset)
{
    if (offset < marquee->cursor_x) {
        marquee->cursor = marquee->text;
        marquee->cursor_x = 0;
    }
    for (const char *next = marquee->cursor; *next; marquee->cursor = next) {
        int advance = fonts_measure(pen->fonts, pen->font, utf8_next(&next)).advance * pen->scale;

        if (marquee->cursor_x + advance + LIMIT_WIDTH > offset)
            break;
        marquee->cursor_x += advance;
    }
}

static void draw_start(const struct marquee *marquee, struct canvas *canvas, const struct pen *pen,
                       struct box box, int baseline)
{
    struct line_of_text line = marquee->line;

    line.start = marquee->text;
    line_add_ellipsis(pen, &line, box.w);
    line_draw(pen, &line, canvas, box.x, baseline, box);
}

static usec_t draw_one_line(struct marquee *marquee, struct canvas *canvas, const struct pen *pen,
                            const struct text_box *in, usec_t age)
{
    struct line_of_text *line = &marquee->line;
    struct box box = in->box;
    usec_t period = period_of_line(marquee, pen, box), rest = marquee->rest;
    usec_t phase = period ? age % (period + rest) : 0;
    int64_t last = steps(marquee, pen, box);
    int64_t step = phase < period ? CLAMP((phase - PAUSE) / STEP, 0, last) : 0;
    int ascent = line_ascent(pen, line), height = ascent + line_descent(pen, line);
    int x = period ? box.x : box.x + align_within(in->align, marquee->width, box.w);
    int baseline = box.y + align_within(in->valign, height, box.h) + ascent;
    int64_t offset = (marquee->from_right ? last - step : step) * pen->scale;
    bool rests = period && rest && (phase < PAUSE || phase >= period);

    seek(marquee, pen, offset);
    line->start = marquee->cursor;
    if (rests && !marquee->from_right)
        draw_start(marquee, canvas, pen, box, baseline);
    else
        line_draw(pen, line, canvas, x + (marquee->cursor_x - offset), baseline, box);
    if (!period)
        return NEVER;
    if (rests)
        return age - phase + (phase < PAUSE ? 0 : period + rest) + PAUSE;
    return age - phase + (step == last ? period : PAUSE + (step + 1) * STEP);
}

usec_t marquee_draw(struct marquee *marquee, struct canvas *canvas, const struct pen *pen,
                    const struct text_box *in, usec_t age)
{
    struct text_box room = *in;
    usec_t next = NEVER;

    for (struct marquee *line = marquee; line; line = line->below) {
        line->rest = marquee->rest;

        usec_t own = draw_one_line(line, canvas, pen, &room, age);
        next = MIN(next, own);
        room.box.y += pen->pitch;
        room.box.h -= pen->pitch;
    }
    return next;
}
