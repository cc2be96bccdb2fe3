#include "daemon/render/text.h"

#include <ctype.h>
#include <stdlib.h>

#include "daemon/render/table.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

enum { FIRST_OF_THREE = 0xE0 }; /* Bytes of UTF-8, which all of Asia's scripts take. */

/* One way of setting a text. */
struct block {
    struct pen pen;
    const char *text;
    enum breaking breaking;
    bool snug; /* Its height is that of its ink, and not of whole lines. */

    int width, height;
    int lead;  /* The blank rows that `snug` took off the top. */
    int lines; /* That start within the box. */
    int whole; /* That end within it. */
    bool too_wide;
};

/* The sizes that `fit` tries, largest first. */
static const struct {
    const char *font;
    int scale;
} ladder[] = {
    {"10x20", 4}, {"10x20", 3}, {"10x20", 2}, {"bold", 2}, {"6x13", 2}, {"10x20", 1}, {"9x15", 1},
    {"8x13", 1},  {"7x13", 1},  {"6x13", 1},  {"6x10", 1}, {"5x8", 1},  {"4x6", 1},
};

struct pens {
    size_t count;
    struct pen at[16 + COUNT(ladder)];
};

int align_within(enum align align, int size, int room)
{
    int spare = MAX(room - size, 0);

    return align == ALIGN_START ? 0 : align == ALIGN_END ? spare : spare / 2;
}

/* Stops at the foot of the box, so that hidden text costs nothing. Returns whether all of it fits.
 */
static bool measure(struct block *b, struct box box)
{
    const struct pen *pen = &b->pen;
    const char *text = b->text;

    for (int y = 0; text && y < box.h; b->lines++) {
        struct line_of_text line = line_take(pen, text, box.w, b->breaking);

        if (b->snug && b->lines == 0) {
            b->lead = line_ascent(pen, &line) - MAX(line.above, pen->font->cap_height * pen->scale);
            y = -b->lead;
        }
        y += line_ascent(pen, &line);
        b->height = y + (b->snug ? line.below : line_descent(pen, &line));
        y += line_descent(pen, &line);
        b->whole += b->height <= box.h;
        b->width = MAX(b->width, line.width);
        b->too_wide |= line.too_wide;
        text = line.next;
    }
    if (text)
        b->height = MAX(b->height, box.h + 1);
    return !b->too_wide && b->height <= box.h;
}

/* With `mark_cuts`, an ellipsis stands for whatever is left out, and no line is shown in part. */
static void draw(struct canvas *canvas, const struct block *b, const struct text_box *in,
                 bool mark_cuts)
{
    const struct pen *pen = &b->pen;
    struct box box = in->box;
    int y = box.y + align_within(in->valign, b->height, box.h) - b->lead;
    int count = mark_cuts ? MAX(b->whole, 1) : b->lines;
    const char *text = b->text;
    struct line_of_text before;

    for (int i = 0; i < count && text && y < canvas->height; i++) {
        struct line_of_text line = line_take(pen, text, box.w, b->breaking);

        line_find_reading(&line, i ? &before : NULL);
        before = line;
        if (mark_cuts && (line.too_wide || (i == count - 1 && line.next && *line.next)))
            line_add_ellipsis(pen, &line, box.w);
        int width = in->align == ALIGN_BLOCK ? b->width : line.width;
        y += line_ascent(pen, &line);
        line_draw(pen, &line, canvas, box.x + align_within(in->align, width, box.w), y, box);
        y += line_descent(pen, &line);
        text = line.next;
    }
}

/* That of 21.5, but none of those in an address. */
static bool is_decimal_point(const char *text, const char *mark)
{
    const char *first = mark, *end = mark + 1 + strspn(mark + 1, "0123456789");

    while (first > text && isdigit((unsigned char)first[-1]))
        first--;
    return strchr(".,", *mark) && first < mark && end > mark + 1 && *end != '.' &&
           (first == text || first[-1] != '.');
}

static enum damage damage_of(const char *text, const struct line_of_text *line)
{
    if (line->too_wide)
        return DAMAGE_CHOPPED;
    if (!line->next || line->next[-1] == '\n')
        return DAMAGE_NONE;
    /* Chinese and Japanese have no spaces, and may be broken anywhere. */
    if (line->next > line->end || (uint8_t)*line->end >= FIRST_OF_THREE)
        return DAMAGE_WRAPPED;
    if (is_decimal_point(text, line->end - 1))
        return DAMAGE_DECIMAL;
    return strchr(BREAK_MARKS, line->end[-1]) ? DAMAGE_PARTED : DAMAGE_CHOPPED;
}

struct extent text_measure(const char *text, const struct pen *pen, int limit, bool wraps)
{
    struct extent extent = {0};

    for (const char *whole = text; text; extent.lines++) {
        struct line_of_text line =
            line_take(pen, text, limit, wraps ? BREAK_ANYWHERE : BREAK_NEVER);

        extent.width = MAX(extent.width, line.width);
        extent.above = MAX(extent.above, line.above);
        extent.below = MAX(extent.below, line.below);
        extent.damage = MAX(extent.damage, damage_of(whole, &line));
        text = line.next;
    }
    return extent;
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
    struct block block = {
        .pen = *pen,
        .text = in->overflow == OVERFLOW_TAIL ? tail_of(pen, text, in->box) : text,
        .breaking = wraps ? BREAK_ANYWHERE : BREAK_NEVER,
    };

    for (int i = 0; i < in->skip && block.text; i++)
        block.text = line_take(pen, block.text, in->box.w, block.breaking).next;
    measure(&block, in->box);
    draw(canvas, &block, in, in->overflow == OVERFLOW_ELLIPSIS);
}

static struct pens pens_to_try(const struct pen *pen, bool capped)
{
    bool is_sans = font_is_sans(pen->font), is_bold = is_sans && strstr(pen->font->name, "bold");
    struct pens pens = {0};

    for (int scale = pen->scale; capped && scale > 0; scale--)
        pens.at[pens.count++] = (struct pen){pen->fonts, pen->font, scale, pen->meter};
    for (size_t i = 0; i < (is_sans ? SANS_SIZES : COUNT(ladder)); i++) {
        struct pen rung = *pen;

        rung.font = is_sans ? sans_font(SANS_SIZES - 1 - i, is_bold)
                            : fonts_find(pen->fonts, ladder[i].font);
        rung.scale = is_sans ? 1 : ladder[i].scale;
        if (!capped || (rung.font->advance * rung.scale <= pen->font->advance &&
                        rung.font->ascent * rung.scale <= pen->font->ascent))
            pens.at[pens.count++] = rung;
    }
    return pens;
}

/* Leaves in `block` the first setting that fits, or the last one tried. */
static bool try_pens(struct block *block, const struct pen *pens, size_t count, const char *text,
                     enum breaking breaking, struct box box)
{
    for (size_t i = 0; i < count; i++) {
        *block = (struct block){.pen = pens[i], .text = text, .breaking = breaking, .snug = true};
        if (measure(block, box))
            return true;
    }
    return false;
}

static void fit_table(struct canvas *canvas, const char *text, const struct pens *pens,
                      struct text_box in)
{
    struct block block = {0};
    bool fits = try_pens(&block, pens->at, pens->count, text, BREAK_NEVER, in.box);
    char *folded = NULL;

    for (const struct pen *pen = pens->at; !fits && pen < pens->at + pens->count; pen++) {
        int line_height = (pen->font->ascent + pen->font->descent) * pen->scale;

        free(folded);
        folded = table_fold(text, in.box.w / (pen->font->advance * pen->scale),
                            in.box.h / line_height + 4);
        fits = try_pens(&block, pen, 1, folded, BREAK_NEVER, in.box);
    }
    in.align = in.align == ALIGN_START ? ALIGN_START : ALIGN_BLOCK;
    draw(canvas, &block, &in, true);
    free(folded);
}

static void fit_prose(struct canvas *canvas, const char *text, const struct pens *pens,
                      struct text_box in)
{
    /* The writer's own lines are kept whole, unless that takes the very smallest font. */
    size_t for_whole_lines = strchr(text, '\n') ? pens->count - 1 : 0;
    struct block block = {0};

    if (!try_pens(&block, pens->at, for_whole_lines, text, BREAK_NEVER, in.box) &&
        !try_pens(&block, pens->at, pens->count, text, BREAK_WORDS, in.box))
        try_pens(&block, pens->at, pens->count, text, BREAK_ANYWHERE, in.box);
    draw(canvas, &block, &in, true);
}

void text_fit(struct canvas *canvas, const char *text, const struct pen *pen, bool capped,
              const struct text_box *in)
{
    char *start = xstrndup(text, utf8_prefix(text, TABLE_MOST)); /* More than any panel shows. */
    bool is_table = table_is(start);
    struct pen largest = *pen;

    if (is_table && font_is_sans(pen->font)) /* Columns need letters of one width. */
        largest.font = pen->font->lender;

    struct pens pens = pens_to_try(&largest, capped);
    (is_table ? fit_table : fit_prose)(canvas, start, &pens, *in);
    free(start);
}
