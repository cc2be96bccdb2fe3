#include "daemon/render/text.h"

#include "proto/base/buffer.h"

#define INDENT " "

enum { FIRST_OF_THREE = 0xE0 }; /* Starts a three-byte character of UTF-8, as in Asian scripts. */

int align_within(enum align align, int size, int room)
{
    int spare = MAX(room - size, 0);

    return align == ALIGN_START ? 0 : align == ALIGN_END ? spare : spare / 2;
}

static enum damage damage_of(const char *text, const struct line_of_text *line)
{
    if (line->too_wide)
        return line->is_number ? DAMAGE_NUMBER : DAMAGE_CHOPPED;
    if (!line->next || line->next[-1] == '\n')
        return DAMAGE_NONE;
    /* Chinese and Japanese have no spaces, and may be broken anywhere. */
    if (line->next > line->end || (uint8_t)*line->end >= FIRST_OF_THREE)
        return DAMAGE_WRAPPED;

    bool at_mark = strchr(BREAK_MARKS, line->end[-1]);
    if (line_splits_address(text, line->end))
        return at_mark ? DAMAGE_ADDRESS : DAMAGE_NUMBER;
    if (line_splits_number(text, line->end))
        return DAMAGE_NUMBER;
    return at_mark ? DAMAGE_AT_MARK : DAMAGE_CHOPPED;
}

bool text_measure(struct text_block *b, int width, int height)
{
    const struct pen *pen = &b->pen;
    struct extent *extent = &b->extent;
    const char *text = b->text;

    for (int y = 0; text && y < height; extent->lines++) {
        struct line_of_text line = line_take(pen, text, width, b->breaking);

        if (!extent->lines)
            b->first_above = line.above;
        if (!extent->lines && b->trimmed) {
            b->blank_top =
                line_ascent(pen, &line) - MAX(line.above, pen->font->cap_height * pen->scale);
            y = -b->blank_top;
        }
        y += line_ascent(pen, &line);
        b->height = y + (b->trimmed ? line.below : line_descent(pen, &line));
        y += line_descent(pen, &line);
        b->whole_lines += b->height <= height;
        b->last_below = line.below;
        b->too_wide |= line.too_wide;
        extent->width = MAX(extent->width, line.width);
        extent->above = MAX(extent->above, line.above);
        extent->below = MAX(extent->below, line.below);
        extent->damage = MAX(extent->damage, damage_of(b->text, &line));
        text = line.next;
    }
    if (text)
        b->height = MAX(b->height, height + 1);
    return !b->too_wide && b->height <= height;
}

void text_draw_measured(struct canvas *canvas, const struct text_block *b,
                        const struct text_box *in, bool mark_cuts)
{
    const struct pen *pen = &b->pen;
    struct box box = in->box;
    int y = box.y + align_within(in->valign, b->height, box.h) - b->blank_top;
    int count = mark_cuts ? MAX(b->whole_lines, 1) : b->extent.lines;
    const char *text = b->text;
    struct line_of_text before;

    for (int i = 0; i < count && text && y < canvas->height; i++) {
        struct line_of_text line = line_take(pen, text, box.w, b->breaking);

        line_find_reading(&line, i ? &before : NULL);
        before = line;
        if (mark_cuts && (line.too_wide || (i == count - 1 && line.next && *line.next)))
            line_add_ellipsis(pen, &line, box.w);
        int width = in->align == ALIGN_BLOCK ? b->extent.width : line.width;
        y += line_ascent(pen, &line);
        line_draw(pen, &line, canvas, box.x + align_within(in->align, width, box.w), y, box);
        y += line_descent(pen, &line);
        text = line.next;
    }
}

const char *text_skip(const struct pen *pen, const char *text, const struct text_box *in,
                      enum breaking breaking)
{
    for (int i = 0; i < in->skip && text; i++)
        text = line_take(pen, text, in->box.w, breaking).next;
    return text;
}

static const char *skip_line(const struct pen *pen, const char *text, int limit, int *height)
{
    struct line_of_text line = line_take(pen, text, limit, BREAK_ANYWHERE);

    *height = line_ascent(pen, &line) + line_descent(pen, &line);
    return line.next;
}

/* The start of the last lines that fit. */
static const char *tail_of(const struct pen *pen, const char *text, struct box box)
{
    const char *start = text;
    int total = 0, height;

    while (text && start) {
        const char *last = text;

        text = skip_line(pen, text, box.w, &height);
        for (total += height; total > box.h && start && start != last; total -= height)
            start = skip_line(pen, start, box.w, &height);
    }
    return start;
}

void text_draw(struct canvas *canvas, const char *text, const struct pen *pen,
               const struct text_box *in)
{
    bool wraps = in->overflow == OVERFLOW_WRAP || in->overflow == OVERFLOW_TAIL;
    struct text_block block = {
        .pen = *pen,
        .text = in->overflow == OVERFLOW_TAIL ? tail_of(pen, text, in->box) : text,
        .breaking = wraps ? BREAK_ANYWHERE : BREAK_NEVER,
    };

    block.text = text_skip(pen, block.text, in, block.breaking);
    text_measure(&block, in->box.w, in->box.h);
    text_draw_measured(canvas, &block, in, in->overflow == OVERFLOW_ELLIPSIS);
}

void text_draw_log(struct canvas *canvas, const char *text, const struct pen *pen,
                   const struct text_box *in)
{
    int indent = line_take(pen, INDENT, in->box.w, BREAK_NEVER).width;
    struct buffer lines = {0};

    for (bool continues = false; text;) {
        struct line_of_text line =
            line_take(pen, text, in->box.w - continues * indent, BREAK_ANYWHERE);

        buffer_add(&lines, line.start, line.end - line.start);
        text = line.next;
        continues = text && text[-1] != '\n';
        buffer_add_text(&lines, continues ? "\n" INDENT : text ? "\n" : "");
    }
    text_draw(canvas, buffer_text(&lines), pen, in);
    buffer_free(&lines);
}
