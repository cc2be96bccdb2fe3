#include "daemon/layout/draft.h"

const struct font *draft_font(const struct draft *draft, int size, bool bold)
{
    return fonts_sized(draft->render->fonts, size, bold);
}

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

struct node_size draft_size(struct draft *draft, struct node *node)
{
    return node ? flex_measure(draft->render, node, ANY_WIDTH) : (struct node_size){0};
}
