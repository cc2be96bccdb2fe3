/* Chooses the font for each text of a page: as large as fits, with all of it seen. */
#include <stdlib.h>

#include "daemon/layout/draft.h"
#include "daemon/render/fit.h"
#include "daemon/render/table.h"

enum {
    SHEET_BYTES_MOST = 1024, /* Bytes. No panel shows more at once. */
    FOLDED_MOST = 4096,      /* Lines. */
    OFF_CENTRE_MOST = 5,
    LEADING_MOST = 12,
    PARAGRAPH = 200, /* Bytes. A longer text keeps its font, even if a number must scroll. */
};

static const char *const fixed_fonts[] = {"4x6", "mono-8", "mono-10", "mono-13", "9x15"};

static bool is_table(const struct node *cell)
{
    return !cell->shape && table_is(cell->item.text.string);
}

static int count_lines(const char *text)
{
    int lines = 1;

    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

/* Columns need a fixed font. If they do not fit, they are moved closer, and then folded. */
static struct node *table(struct draft *draft, const struct node *cell, int size, int width)
{
    const struct font *font = fonts_find(draft->render->fonts, fixed_fonts[size]);
    struct node *text = draft_measure(draft, draft_text(draft, cell, font, OVERFLOW_CLIP), width);

    if (text->extent.damage && !meter_is_spent(&draft->render->meter, METER_STRIDE))
        text->item.text.string =
            pool_add(draft->content->strings,
                     table_fold(cell->item.text.string, width / font->advance, FOLDED_MOST));
    text->leading = -1;
    text->measured_width = UNSET;
    return draft_measure(draft, text, width);
}

static bool is_folded(const struct node *text, const struct node *cell)
{
    return text->extent.lines > count_lines(cell->item.text.string);
}

/* For a table of several sheets: the second smallest font, or the smallest if that one folds. */
static struct node *long_table(struct draft *draft, const struct node *cell, int width)
{
    struct node *text = table(draft, cell, 1, width);

    return is_folded(text, cell) ? table(draft, cell, 0, width) : text;
}

static struct node *wrapped(struct draft *draft, const struct node *cell, int size, bool bold,
                            int width)
{
    return draft_measure(draft, draft_sans(draft, cell, size, bold, OVERFLOW_WRAP), width);
}

static int smallest_size(const struct draft *draft)
{
    return draft->content->area.w < NARROW ? TINY : SANS_8;
}

/* For a number that must scroll: small enough to show much of it at once. */
static int scrolling_size(const struct draft *draft, int size, int width)
{
    return MIN(size, width < 2 * NARROW ? smallest_size(draft) : SANS_10);
}

/* The font gets lighter or smaller only if that keeps a number or an address in one piece. */
struct node *page_text_wrapped(struct draft *draft, const struct node *cell, int size, bool bold,
                               int width)
{
    if (is_table(cell))
        return long_table(draft, cell, width);

    struct node *first = wrapped(draft, cell, size, bold, width), *text = first;
    if (first->extent.damage < DAMAGE_ADDRESS || strlen(node_text(cell)) > PARAGRAPH)
        return first;
    for (int smaller = size - !bold; smaller >= smallest_size(draft); smaller--) {
        struct node *other = wrapped(draft, cell, smaller, false, width);

        if (other->extent.damage < DAMAGE_ADDRESS)
            return other;
        text = other->extent.damage < text->extent.damage ? other : text;
    }
    costs_add(&draft->costs, COST_PARTED,
              width < draft->content->area.w); /* A whole line may do. */
    if (text->extent.width > width)
        return wrapped(draft, cell, scrolling_size(draft, size, width), false, width);
    return text;
}

/* Bold, unless it is very large or has many lines: that would light too many pixels. */
static struct node *large(struct draft *draft, const struct node *cell, int size, int width)
{
    bool bold = size < SANS_34;
    struct node *text = wrapped(draft, cell, size, bold, width);

    if (bold && (text->extent.lines > 2 || (size <= SANS_10 && text->extent.damage)))
        text = wrapped(draft, cell, size, false, width);
    text->trim = TRIM_TO_INK;
    text->overhang_least = draft->is_alone ? 0 : CLAMP(2 * draft->look->gap, 1, 2);
    text->measured_width = UNSET;
    return draft_measure(draft, text, width);
}

/* On one line if that is large enough to read. Otherwise it is broken at spaces or punctuation. A
 * number or an address that no font keeps whole scrolls. */
struct node *page_text_big(struct draft *draft, const struct node *cell, int width)
{
    int most = MIN(draft->big, draft->is_tall ? SANS_14 : SANS_10), least = smallest_size(draft);
    const struct fit_pass passes[] = {
        {draft->big, SANS_12, DAMAGE_NONE},
        {width < 2 * NARROW ? TINY : MIN(draft->big, SANS_14), SANS_14, DAMAGE_WRAPPED},
        {MIN(draft->big, SANS_10), MIN(draft->look->body, SANS_10), DAMAGE_NONE},
        {most, least, DAMAGE_AT_MARK},
        {most, least, DAMAGE_ADDRESS},
    };

    for (struct fit_search search = FIT_SEARCH(passes); fit_next(&search);) {
        struct node *text = large(draft, cell, search.size, width);

        if (text->extent.damage <= search.pass->damage) {
            draft->big_used = MIN(draft->big_used, search.size);
            draft->big_largest = MAX(draft->big_largest, search.size);
            return text;
        }
    }

    int size = draft->look->body;
    if (large(draft, cell, size, width)->extent.width > width)
        size = scrolling_size(draft, size, width);
    draft->big_used = MIN(draft->big_used, size);
    draft->big_largest = MAX(draft->big_largest, size);
    return large(draft, cell, size, width);
}

/* Lines of one height, one below another. */
struct stack {
    int lines, height; /* Of each. */
    int pitch, y;
};

static int stack_height(const struct stack *stack)
{
    return (stack->lines - 1) * stack->pitch + stack->height;
}

static bool crosses_seam(const struct stack *stack, int seam)
{
    int above = seam - stack->y;

    return seam && above > 0 && above < stack_height(stack) && above % stack->pitch &&
           above % stack->pitch < stack->height;
}

/* Finds the position and the pitch that are nearest to the ideal, with no line across the seam. */
static bool place_stack(struct stack *stack, struct box box, enum align valign, int seam)
{
    int tight = stack->pitch, ideal_pitch = tight + stack->height / 6, best = INT32_MAX;
    struct stack trial = *stack;

    for (trial.pitch = tight; trial.pitch <= tight + LEADING_MOST; trial.pitch++) {
        int spare = box.h - stack_height(&trial), ideal = box.y + align_within(valign, 0, spare);

        for (trial.y = MAX(box.y, ideal - OFF_CENTRE_MOST);
             trial.y <= MIN(box.y + spare, ideal + OFF_CENTRE_MOST); trial.y++) {
            int distance = abs(trial.y - ideal) + abs(trial.pitch - ideal_pitch);

            if (distance < best && !crosses_seam(&trial, seam)) {
                best = distance;
                *stack = trial;
            }
        }
    }
    return best < INT32_MAX;
}

struct room {
    struct box box;
    enum align valign;
    int seam;
};

/* If that many lines fit in the room, shrinks the room to them and returns true. */
static bool place_in_room(struct node *text, int lines, struct room *room)
{
    struct stack stack = {lines, text->min_height, text->item.typeset.pitch};

    if (!place_stack(&stack, room->box, room->valign, room->seam))
        return false;
    text->leading += stack.pitch - text->item.typeset.pitch;
    text->measured_width = UNSET;
    room->box = (struct box){room->box.x, stack.y, room->box.w, stack_height(&stack)};
    return true;
}

static struct node *table_on_one_sheet(struct draft *draft, const struct node *cell,
                                       struct room *room)
{
    int least = !is_folded(table(draft, cell, 1, room->box.w), cell);
    const struct fit_pass passes[] = {{COUNT(fixed_fonts) - 1, least, DAMAGE_NONE},
                                      {COUNT(fixed_fonts) - 1, least, DAMAGE_WRAPPED}};

    for (struct fit_search search = FIT_SEARCH(passes); fit_next(&search);) {
        struct node *text = table(draft, cell, search.size, room->box.w);

        if ((search.pass->damage || !is_folded(text, cell)) &&
            place_in_room(text, text->extent.lines, room))
            return text;
    }
    return NULL;
}

/* Keeps the writer's lines whole if that is large enough to read, or else at least the words. */
static struct node *text_on_one_sheet(struct draft *draft, const struct node *line,
                                      struct room *room)
{
    const struct node *cell = left_of(line);
    bool is_big = line->item.role == ROLE_BIG, has_lines = strchr(node_text(cell), '\n');
    int most = is_big ? SANS_34 : SANS_10, least = room->box.w < NARROW ? TINY : SANS_8;
    const struct fit_pass passes[] = {
        {has_lines ? most : TINY, SANS_10, DAMAGE_NONE},
        {most, SANS_10, DAMAGE_WRAPPED},
        {MIN(most, SANS_12), least, DAMAGE_AT_MARK},
        {MIN(most, SANS_12), least, DAMAGE_ADDRESS},
        {least == TINY ? TINY : MIN(most, SANS_10), least, DAMAGE_CHOPPED},
    };

    for (struct fit_search search = FIT_SEARCH(passes); fit_next(&search);) {
        struct node *text = is_big ? large(draft, cell, search.size, room->box.w)
                                   : wrapped(draft, cell, search.size, false, room->box.w);

        if (text->extent.damage <= search.pass->damage &&
            place_in_room(text, text->extent.lines, room)) {
            draft->big_used = is_big ? search.size : draft->big_used;
            return text;
        }
    }
    return NULL;
}

static struct node *on_several_sheets(struct draft *draft, const struct node *cell,
                                      struct room *room)
{
    struct box box = room->box;
    int size = box.w < NARROW ? TINY : box.w < 2 * NARROW || box.h < LOW ? SANS_8 : SANS_10;
    struct node *text = page_text_wrapped(draft, cell, size, false, box.w);
    int lines = MIN(box.h / MAX(text->item.typeset.pitch, 1) + 1, text->extent.lines);

    draft->big_used = size;
    while (lines > 0 && !place_in_room(text, lines, room))
        lines--;
    return text;
}

/* The client has chosen the font, the scale or the overflow itself. */
static struct node *as_client_asks(struct draft *draft, const struct node *cell,
                                   const struct item *page, int height)
{
    const struct font *font =
        page->text.font ? NULL : sans_font(height < 18 ? SANS_10 : SANS_14, false);
    struct node *text = draft_text(draft, cell, font, page->text.overflow);

    text->trim = TRIM_NONE;
    text->item.h = height;
    text->item.text.font = page->text.font;
    text->item.text.scale = page->text.scale == UNSET ? 1 : page->text.scale;
    text->item.align = page->align == UNSET ? ALIGN_MIDDLE : page->align;
    text->item.valign = page->valign == UNSET ? ALIGN_MIDDLE : page->valign;
    return text;
}

struct node *page_text_alone(struct draft *draft, const struct node *line, struct box *box,
                             int seam)
{
    const struct item *page = &draft->content->page->item;
    const struct node *cell = left_of(line);
    bool is_asked = page->valign != UNSET, is_big = line->item.role == ROLE_BIG;
    struct room room = {*box, is_asked ? page->valign : ALIGN_MIDDLE, is_asked ? 0 : seam};
    struct node *text = NULL;

    draft->is_alone = true;
    if (is_big &&
        (page->text.font || page->text.scale != UNSET || page->text.overflow != OVERFLOW_FIT))
        return as_client_asks(draft, cell, page, box->h);
    if (strnlen(node_text(cell), SHEET_BYTES_MOST) < SHEET_BYTES_MOST)
        text = is_table(cell) ? table_on_one_sheet(draft, cell, &room)
                              : text_on_one_sheet(draft, line, &room);

    /* A text of several lines keeps one left edge, and a long text is aligned left. */
    enum align align = !text || !is_big                ? ALIGN_START
                       : strchr(node_text(cell), '\n') ? ALIGN_BLOCK
                                                       : ALIGN_MIDDLE;
    text = text ? text : on_several_sheets(draft, cell, &room);
    text->item.align = page->align == UNSET ? (int)align : page->align;
    *box = room.box;
    return text;
}
