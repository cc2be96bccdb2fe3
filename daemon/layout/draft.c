#include "daemon/layout/draft.h"

enum { SCROLL_LEAST = 20 }; /* Columns. In fewer, a number cannot be read while it scrolls. */

struct node *draft_box(struct draft *draft, enum item_type type, int gap)
{
    struct item box = item_blank(type);

    box.flex.gap = gap;
    box.valign = type == ITEM_ROW ? ALIGN_END : ALIGN_START;
    return node_new(&draft->nodes, &box);
}

struct node *draft_text(struct draft *draft, const struct node *cell, const struct font *font,
                        enum overflow overflow)
{
    if (!cell)
        return NULL;

    struct node *text = node_new(&draft->nodes, &cell->item);
    text->shape = cell->shape;
    text->trim = TRIM_TO_FONT;
    text->leading = MIN(draft->look->gap, 1) - 1;
    text->item.typeset.font = font;
    text->item.text.overflow = overflow;
    return text;
}

struct node *draft_sans(struct draft *draft, const struct node *cell, int size, bool bold,
                        enum overflow overflow)
{
    if (cell && size < SANS_10 && node_is_dense(cell)) /* Its strokes would run together. */
        size = SANS_10;

    struct node *text =
        draft_text(draft, cell, fonts_sized(draft->render->fonts, size, bold), overflow);
    if (text && overflow == OVERFLOW_WRAP)
        text->item.typeset.keeps_numbers = draft->content->area.w >= SCROLL_LEAST;
    return text;
}

struct node *draft_line(struct draft *draft, const struct node *cell, int size, bool bold)
{
    struct node *text = draft_sans(draft, cell, size, bold, OVERFLOW_CLIP);

    if (text)
        text->item.typeset.may_scroll = true;
    return text;
}

struct node *draft_measure(struct draft *draft, struct node *node, int width)
{
    flex_measure(draft->render, node, width);
    return node;
}

int draft_width(struct draft *draft, struct node *node)
{
    return node ? draft_measure(draft, node, ANY_WIDTH)->size.w : 0;
}
