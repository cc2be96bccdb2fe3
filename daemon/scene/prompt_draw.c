#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/render/fit.h"
#include "daemon/render/prepare.h"
#include "daemon/scene/prompt.h"
#include "proto/base/alloc.h"

#define BAR_STEP (100 * MILLISECOND)
#define BLINK_STEP (500 * MILLISECOND) /* Faster flashing can cause seizures. */
#define LET_GO "Let go to cancel"

enum { GAP = 2 }; /* Between parts. */

/* The sizes for panels that are at least that large. The footer holds a hint or the bar. */
// clang-format off
static const struct prompt_style {
    int width, height;
    int heading, least, choice, hint; /* Sizes. A heading scrolls rather than go below `least`. */
    int row, padding, bar, footer;
} styles[] = {
    {96, 96, SANS_18, SANS_8, SANS_12, SANS_8, 16, 4, 4, 11},
    {64, 64, SANS_14, SANS_8, SANS_10, SANS_8, 13, 4, 3, 8},
    {40, 40, SANS_12, SANS_8, SANS_10, TINY,   12, 4, 2, 7},
    {40, 32, SANS_12, SANS_8, SANS_8,  TINY,   10, 4, 2, 7},
    {40, 0,  SANS_8,  SANS_8, SANS_8,  TINY,   8,  4, 1, 1},
    {0,  0,  SANS_12, TINY,   TINY,    TINY,   9,  1, 2, 7},
};
// clang-format on

struct painter {
    struct canvas *canvas;
    struct fonts *fonts;
    const struct prompt_style *style;
    int seam;
    struct box room; /* What is not used yet. */
    usec_t now, since, next;
};

static struct box take_top(struct box *room, int height)
{
    struct box part = {room->x, room->y, room->w, height};

    room->y += height;
    room->h -= height;
    return part;
}

static struct box take_bottom(struct box *room, int height)
{
    room->h -= height;
    return (struct box){room->x, room->y + room->h, room->w, height};
}

static struct box take_left(struct box *room, int width)
{
    struct box part = {room->x, room->y, width, room->h};

    room->x += width;
    room->w -= width;
    return part;
}

static struct pen pen_of(const struct painter *painter, int size, bool bold)
{
    return (struct pen){painter->fonts, fonts_sized(painter->fonts, size, bold), 1};
}

static int width_of(const struct pen *pen, const char *text)
{
    return line_take(pen, text, LIMIT_COORDINATE, BREAK_NEVER).width;
}

/* Capitals are centred in the box. */
static int baseline_in(const struct pen *pen, struct box box)
{
    return box.y + (box.h + pen->font->cap_height) / 2;
}

/* It scrolls if it is too long. */
static void put_line(struct painter *painter, const struct pen *pen, const char *text,
                     struct box box, enum align align)
{
    struct marquee marquee;

    marquee_init(&marquee, text, pen);
    box.y = baseline_in(pen, box) - line_ascent(pen, &marquee.line);
    box.h = line_ascent(pen, &marquee.line) + line_descent(pen, &marquee.line);

    usec_t next = marquee_draw(&marquee, painter->canvas, pen, &(struct text_box){box, align},
                               painter->now - painter->since);
    if (next != NEVER)
        painter->next = MIN(painter->next, painter->since + next);
    marquee_free(&marquee);
}

/* On a two-colour panel, the larger part of the box that has one colour. */
static struct box clear_of_seam(const struct painter *painter, struct box box)
{
    int above = painter->seam - box.y;

    if (above <= 0 || above >= box.h)
        return box;
    return above > box.h / 2 ? take_top(&box, above) : take_bottom(&box, box.h - above);
}

/* Draws all of it as large as fits. If no size fits, it scrolls. */
static void put_heading(struct painter *painter, const char *text, struct box box)
{
    const struct prompt_style *style = painter->style;
    struct pen pen = pen_of(painter, box.h >= 11 ? style->least + 1 : style->least, true);
    struct box one_colour = clear_of_seam(painter, box);

    if (!fit_draw_heading(painter->canvas, text, painter->fonts, style->heading, SANS_10,
                          one_colour) &&
        !fit_draw_heading(painter->canvas, text, painter->fonts, style->heading, style->least, box))
        put_line(painter, &pen, text, one_colour, ALIGN_MIDDLE);
}

static void put_bar(struct painter *painter, const struct countdown *countdown, struct box box)
{
    usec_t left = MAX(countdown->until - painter->now, 0);

    box = take_bottom(&box, painter->style->bar);
    for (int x = 0; x < box.w; x += 2)
        canvas_fill(painter->canvas, (struct box){box.x + x, box.y + box.h / 2, 1, 1});
    box.w -= box.w * left / (countdown->until - countdown->from);
    canvas_fill(painter->canvas, box);
    if (left)
        painter->next = MIN(painter->next, painter->now + (left - 1) % BAR_STEP + 1);
}

/* Uses the short text if the long one does not fit. */
static void put_hint(struct painter *painter, const char *text, const char *short_text,
                     struct box box)
{
    struct pen pen = pen_of(painter, painter->style->hint, false);

    text = width_of(&pen, text) <= box.w ? text : short_text;
    if (box.h > pen.font->cap_height && width_of(&pen, text) <= box.w)
        put_line(painter, &pen, text, box, ALIGN_MIDDLE);
}

/* The command's first two plain words, without the folder. Clients can see the panel, and the
 * arguments may be secret. */
static char *command_title(const char *line)
{
    line += starts_with(line, "sudo ") && line[strlen("sudo ")] != '-' ? strlen("sudo ") : 0;

    const char *start = line + strcspn(line, " "), *end;

    while (start > line && start[-1] != '/')
        start--;
    end = start;
    for (int words = 1; isalnum((unsigned char)*end) || (*end && strchr("._-", *end)) ||
                        (*end == ' ' && isalpha((unsigned char)end[1]) && words++ < 2);)
        end++;
    return end > start ? xstrndup(start, end - start) : xstrdup("Command");
}

static void draw_countdown(struct painter *painter, const struct countdown *countdown)
{
    struct box *room = &painter->room;
    usec_t left = MAX(countdown->until - painter->now, 1);
    char *title = command_title(countdown->command), seconds[24];
    struct pen large = pen_of(painter, SANS_34, true);
    bool has_hint = room->w >= 96;
    struct box number;

    put_bar(painter, countdown, take_bottom(room, painter->style->bar + 1));
    if (room->h >= 40) {
        if (has_hint)
            put_hint(painter, LET_GO, "", take_bottom(room, 12));
        put_heading(painter, title, take_top(room, room->h * 2 / 5));
        number = *room;
    } else {
        number = take_left(room, MIN(room->h, room->w / 4));
        take_left(room, GAP);
        if (has_hint && room->h >= 20)
            put_hint(painter, LET_GO, "", take_bottom(room, 10));
        put_heading(painter, title, *room);
    }
    snprintf(seconds, sizeof seconds, "%d", (int)((left + SECOND - 1) / SECOND));
    fit_draw(painter->canvas, seconds, &large, true,
             &(struct text_box){number, ALIGN_MIDDLE, ALIGN_MIDDLE});
    free(title);
}

/* The marked choice is dark on light. Only that one scrolls. */
static void put_choice(struct painter *painter, const struct question *question, int index,
                       struct box box, enum align align)
{
    struct pen pen = pen_of(painter, painter->style->choice, false);
    int padding = painter->style->padding;
    struct box inner = {box.x + padding, box.y, box.w - 2 * padding, box.h};
    const char *label = question->labels[index];
    struct line_of_text line = line_take(&pen, label, inner.w, BREAK_NEVER);
    struct canvas mark;

    if (index != question->at && (line.too_wide || line.next)) {
        line_find_reading(&line, NULL);
        line_add_ellipsis(&pen, &line, inner.w);
        line_draw(&pen, &line, painter->canvas, inner.x, baseline_in(&pen, inner), inner);
        return;
    }
    put_line(painter, &pen, label, inner, align);
    if (index != question->at)
        return;
    canvas_init(&mark, painter->canvas->width, painter->canvas->height);
    shape_rect(&mark, box, box.h / 4, true);
    canvas_blend(painter->canvas, &mark, COLOR_INVERT);
}

static bool choices_fit_in_a_row(const struct painter *painter, const struct question *question)
{
    struct pen pen = pen_of(painter, painter->style->choice, false);
    int room = painter->room.w / question->count - 2 * painter->style->padding;

    for (int i = 0; i < question->count; i++)
        if (strchr(question->labels[i], '\n') || width_of(&pen, question->labels[i]) > room)
            return false;
    return true;
}

static void put_row(struct painter *painter, const struct question *question, struct box box)
{
    int width = box.w / question->count;

    for (int i = 0; i < question->count; i++)
        put_choice(painter, question, i, take_left(&box, width), ALIGN_MIDDLE);
}

/* With a scroll bar, if some are out of sight. */
static void put_list(struct painter *painter, const struct question *question, struct box box)
{
    int rows = box.h / painter->style->row, count = question->count;
    int first = CLAMP(question->at - rows / 2, 0, count - rows);

    if (rows < count) {
        int thumb = MAX(box.h * rows / count, 2), x = box.x + box.w - 2;

        for (int y = 0; y < box.h; y += 2)
            canvas_fill(painter->canvas, (struct box){x + 1, box.y + y, 1, 1});
        canvas_fill(
            painter->canvas,
            (struct box){x, box.y + (box.h - thumb) * question->at / (count - 1), 2, thumb});
        box.w -= 2 + GAP;
    }
    for (int i = first; i < first + rows; i++)
        put_choice(painter, question, i, take_top(&box, painter->style->row), ALIGN_START);
}

static void draw_question(struct painter *painter, const struct question *question,
                          const struct countdown *countdown)
{
    const struct prompt_style *style = painter->style;
    struct box *room = &painter->room;
    bool band_is_at_bottom = painter->seam > room->h / 2;
    struct box footer =
        take_bottom(room, band_is_at_bottom ? room->y + room->h - painter->seam : style->footer);

    if (countdown->until)
        put_bar(painter, countdown, footer);
    else
        put_hint(painter, "Hold to choose", "Hold", footer);
    painter->since = question->moved_at;
    if (choices_fit_in_a_row(painter, question)) {
        take_bottom(room, room->h > 40 ? GAP : 0);
        put_row(painter, question, take_bottom(room, style->row));
    } else {
        int rows = CLAMP(room->h / style->row - 1, 1, question->count);

        put_list(painter, question, take_bottom(room, rows * style->row));
    }
    painter->since = question->asked_at;
    take_bottom(room, room->h > 8);
    put_heading(painter, question->text, *room);
}

/* It blinks by inverting, so that it can be read at any moment. */
static void draw_name(struct painter *painter, const struct prompt *prompt,
                      const struct facts *facts)
{
    const struct value *value = values_find(&facts->metrics, "name");
    char *name = text_prepare(value && value->text ? value->text : "oledd");
    struct pen large = pen_of(painter, SANS_34, true);
    int64_t step = (painter->now - prompt->identify_from) / BLINK_STEP;

    fit_draw(painter->canvas, name, &large, true,
             &(struct text_box){painter->room, ALIGN_MIDDLE, ALIGN_MIDDLE});
    if (step % 2 == 0)
        canvas_paint(painter->canvas, canvas_box(painter->canvas), COLOR_INVERT);
    painter->next = MIN(prompt->identify_from + (step + 1) * BLINK_STEP, prompt->identify_until);
    free(name);
}

usec_t prompt_draw(struct prompt *prompt, const struct scene *scene, struct canvas *canvas,
                   usec_t now)
{
    const struct surface *surface = &scene->surface;
    int margin = surface->height >= 40; /* For the shift. */
    struct box room = {2, margin, surface->width - 4, surface->height - 2 * margin};
    struct painter painter = {canvas, surface->fonts,         styles, surface->seam, room,
                              now,    prompt->countdown.from, NEVER};

    while (painter.style->width > surface->width || painter.style->height > surface->height)
        painter.style++;
    canvas_init(canvas, surface->width, surface->height);
    if (prompt->countdown.command)
        draw_countdown(&painter, &prompt->countdown);
    else if (prompt->identify_until)
        draw_name(&painter, prompt, &scene->facts);
    else
        draw_question(&painter, prompt->question, &prompt->countdown);
    if (!scene->shift || prompt->identify_until)
        return painter.next;

    int64_t step = (now - scene->began) / scene->shift;
    shift_apply(&prompt->shift, canvas, step);
    return MIN(painter.next, scene->began + (step + 1) * scene->shift);
}
