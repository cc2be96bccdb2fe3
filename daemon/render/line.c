#include "daemon/render/line.h"

#include <ctype.h>

#include "daemon/render/bidi.h"
#include "proto/base/utf8.h"

#define ELLIPSIS "…"

enum { ADDRESS_MOST = 45, NUMBER_MOST = 100 }; /* Characters. */

static const char *after_line(const char *text)
{
    const char *newline = strchr(text, '\n');

    return newline ? newline + 1 : NULL;
}

static void add_character(const struct pen *pen, struct line_of_text *line)
{
    struct glyph glyph = fonts_measure(pen->fonts, pen->font, utf8_next(&line->end));

    line->width += glyph.advance * pen->scale;
    line->above = MAX(line->above, glyph.top * pen->scale);
    line->below = MAX(line->below, (glyph.bits.height - glyph.top) * pen->scale);
}

/* The spaces at a break belong to neither line. */
static struct line_of_text break_here(struct line_of_text line)
{
    line.next = line.end + strspn(line.end, " ");
    if (*line.next == '\n' || !*line.next)
        line.next = after_line(line.next);
    return line;
}

static bool is_in_address(char c)
{
    return isxdigit((unsigned char)c) || c == '.' || c == ':';
}

bool line_splits_address(const char *text, const char *at)
{
    const char *first = at, *end = at;
    int dots = 0, colons = 0;

    while (first > text && at - first < ADDRESS_MOST && is_in_address(first[-1]))
        first--;
    for (end = first; end - at < ADDRESS_MOST && is_in_address(*end); end++) {
        dots += *end == '.';
        colons += *end == ':';
    }
    bool is_mostly_dots = end - first <= 2 * dots; /* As in "Loading.....". */

    return first < at && at < end && !is_mostly_dots &&
           (dots >= 3 || colons >= 3 || memmem(first, end - first, "::", 2));
}

bool line_splits_number(const char *text, const char *at)
{
    bool follows_digit = isdigit((unsigned char)at[-1]);

    if (!isdigit((unsigned char)*at))
        return follows_digit && *at && strchr(".,:%", *at);
    if (at[-1] == '-' || at[-1] == '+')
        return at - 1 == text || !isalnum((unsigned char)at[-2]);
    return follows_digit || (strchr(".,:", at[-1]) && at - 1 > text &&
                             isdigit((unsigned char)at[-2]) && !line_splits_address(text, at));
}

static bool splits_either(const char *text, const char *at)
{
    return line_splits_number(text, at) || line_splits_address(text, at);
}

/* Such as a dump in hexadecimal. It is no number, and is wrapped like a word. */
static bool starts_with_dump(const char *text)
{
    int length = 0;

    while (length < NUMBER_MOST && (is_in_address(text[length]) || text[length] == ','))
        length++;
    return length == NUMBER_MOST;
}

/* Whether the line may end where it does now, although that is inside a word. */
static bool may_chop(const struct pen *pen, const struct line_of_text *line, bool keeps_numbers)
{
    if (keeps_numbers)
        return !splits_either(line->start, line->end);
    /* A colon may be in an address that began on an earlier line. */
    return !pen->in_page || line->end[-1] == ':' || !line_splits_number(line->start, line->end);
}

/* Takes the rest of the number that fills the line. */
static struct line_of_text finish_number(const struct pen *pen, struct line_of_text line)
{
    while (line.end - line.start < NUMBER_MOST && splits_either(line.start, line.end))
        add_character(pen, &line);
    line.is_number = true;
    return line;
}

struct line_of_text line_take(const struct pen *pen, const char *text, int limit,
                              enum breaking breaking)
{
    struct line_of_text line = {.start = text, .end = text};
    struct line_of_text word = line, part = line, letter = line; /* The last break of each kind. */
    struct line_of_text last = line;
    bool keeps_numbers =
        pen->keeps_numbers && breaking == BREAK_ANYWHERE && !starts_with_dump(text);

    if (breaking == BREAK_ANYWHERE) /* Always take a character, or the text would never end. */
        limit = MAX(limit, 0);
    while (*line.end && *line.end != '\n' && line.width <= limit) {
        if (meter_is_spent(pen->meter, 1))
            return line;
        if (line.end > text && line.end[0] == ' ' && line.end[-1] != ' ')
            word = line;
        if (line.end > text && word.end == text && breaking == BREAK_ANYWHERE &&
            may_chop(pen, &line, keeps_numbers)) {
            part = strchr(BREAK_MARKS, line.end[-1]) ? line : part;
            letter = line;
        }
        last = line;
        add_character(pen, &line);
    }
    line.too_wide = line.width > limit;
    if (line.too_wide && breaking >= BREAK_WORDS && word.end > text)
        return break_here(word);
    if (line.too_wide && breaking == BREAK_ANYWHERE) {
        if (part.width > limit / 2 || (pen->in_page && part.end > text && part.end[-1] == ':'))
            return break_here(part);
        if (keeps_numbers && letter.end == text && last.end > text)
            return break_here(finish_number(pen, line));
        return break_here(letter.end > text ? letter : last.end > text ? last : line);
    }
    line.next = meter_is_spent(pen->meter, 1) ? NULL : after_line(line.end);
    return line;
}

void line_find_reading(struct line_of_text *line, const struct line_of_text *before)
{
    if (before && line->start[-1] != '\n')
        line->reading = before->reading;
    else
        line->reading = bidi_starts_at_right(line->start) ? READ_FROM_RIGHT : READ_FROM_LEFT;
}

void line_add_ellipsis(const struct pen *pen, struct line_of_text *line, int limit)
{
    struct line_of_text dots = line_take(pen, ELLIPSIS, limit, BREAK_NEVER);
    struct line_of_text kept = {.start = line->start, .end = line->start}, longer = kept;

    while (longer.end < line->end) {
        add_character(pen, &longer);
        if (longer.width + dots.width > limit)
            break;
        kept = longer;
    }
    line->end = kept.end;
    line->width = kept.width + dots.width;
    line->ellipsis = true;
}

int line_ascent(const struct pen *pen, const struct line_of_text *line)
{
    return pen->pitch ? pen->baseline : MAX(pen->font->ascent * pen->scale, line->above);
}

int line_descent(const struct pen *pen, const struct line_of_text *line)
{
    return pen->pitch ? pen->pitch - pen->baseline
                      : MAX(pen->font->descent * pen->scale, line->below);
}

static int draw_run(const struct pen *pen, const char *text, const char *end, struct canvas *canvas,
                    int x, int baseline, struct box clip)
{
    int reach = 2 * pen->font->ascent * pen->scale; /* No glyph reaches further than this. */

    while (text < end && x < clip.x + clip.w + reach && !meter_is_spent(pen->meter, 4)) {
        uint32_t code = utf8_next(&text);
        int advance = fonts_measure(pen->fonts, pen->font, code).advance * pen->scale;

        if (x + advance + reach > clip.x) {
            struct glyph glyph = fonts_glyph(pen->fonts, pen->font, code);
            canvas_stamp(canvas, glyph.bits, x + glyph.left * pen->scale,
                         baseline - glyph.top * pen->scale, pen->scale, clip);
        }
        x += advance;
    }
    return x;
}

static void draw_reordered(const struct pen *pen, const struct line_of_text *line,
                           struct canvas *canvas, int x, int baseline, struct box clip)
{
    struct buffer read = {0}, seen = {0};

    buffer_add(&read, line->start, line->end - line->start);
    buffer_add_text(&read, line->ellipsis ? ELLIPSIS : "");
    bidi_reorder(&seen, read.data, line->reading == READ_FROM_RIGHT);
    draw_run(pen, seen.data, seen.data + seen.length, canvas, x, baseline, clip);
    buffer_free(&seen);
    buffer_free(&read);
}

void line_draw(const struct pen *pen, const struct line_of_text *line, struct canvas *canvas, int x,
               int baseline, struct box clip)
{
    static const char dots[] = ELLIPSIS;

    clip.x -= pen->in_page; /* The tip of a 4 is left of the pen, and a page has room for it. */
    clip.w += pen->in_page;
    clip = box_overlap(clip, canvas_box(canvas));
    if (baseline + line->below <= clip.y || baseline - line_ascent(pen, line) >= clip.y + clip.h)
        return;
    if (line->reading != READ_AS_SEEN && bidi_is_needed(line->start, line->end - line->start)) {
        draw_reordered(pen, line, canvas, x, baseline, clip);
        return;
    }
    x = draw_run(pen, line->start, line->end, canvas, x, baseline, clip);
    if (line->ellipsis)
        draw_run(pen, dots, dots + strlen(dots), canvas, x, baseline, clip);
}
