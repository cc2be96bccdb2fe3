#include "daemon/layout/leaf.h"

#include "daemon/render/icons.h"
#include "daemon/render/qr.h"

enum { GAUGE_WIDTH = 16, GRAPH_HEIGHT = 10, BAR_HEIGHT = 7, SLIM_BAR_HEIGHT = 3 };
enum { SCROLL_MEASURED = 2048 }; /* Columns. */

bool leaf_stretches(const struct node *node, bool across)
{
    const struct item *item = &node->item;
    bool fills = item->type == ITEM_GRAPH || item->type == ITEM_RECT ||
                 (item->type == ITEM_TEXT && item->text.overflow == OVERFLOW_FIT);

    return across ? item->w == UNSET && (fills || item->type == ITEM_BAR)
                  : item->h == UNSET && fills;
}

/* Whether its lines can be spread over several sheets. */
static bool spans_sheets(const struct item *item)
{
    return item->type == ITEM_TEXT && item->text.overflow <= OVERFLOW_WRAP;
}

static bool wraps(const struct item *item)
{
    return item->text.overflow >= OVERFLOW_WRAP && item->text.overflow != OVERFLOW_SCROLL;
}

static bool scrolls(const struct node *node)
{
    return node->item.typeset.may_scroll && node->extent.damage;
}

/* Whether a wrapped text has a number or an address that must scroll on its line. */
static bool number_scrolls(const struct node *node, int width)
{
    return node->item.typeset.keeps_numbers && node->extent.damage == DAMAGE_NUMBER &&
           node->extent.width > width;
}

static struct node_size measure_text(struct render *render, struct node *node, int width)
{
    struct typeset *set = &node->item.typeset;
    struct pen pen = render_pen(render, &node->item);
    struct text_block block = {pen, node_text(node),
                               wraps(&node->item) ? BREAK_ANYWHERE : BREAK_NEVER};

    text_measure(&block, set->may_scroll ? SCROLL_MEASURED : width, UNLIMITED_HEIGHT);

    struct extent extent = block.extent;
    int descent = MAX(pen.font->descent * pen.scale, extent.below);
    int top = node->trim ? pen.font->cap_height : pen.font->ascent;
    int blank = node->trim && node->leading < 0 && node_is_dense(node); /* So lines never touch. */

    descent += blank;
    extent.below += blank;
    if (set->may_scroll && extent.width > width)
        extent.damage = DAMAGE_CHOPPED;
    node->extent = extent;
    if (node->item.text.overflow == OVERFLOW_SCROLL || scrolls(node))
        node->extent.lines = extent.lines = 1;
    set->baseline = MAX(top * pen.scale, extent.above);
    set->pitch = set->baseline + descent + (node->trim ? 1 + node->leading : 0);

    struct node_size size = {MIN(extent.width, width),
                             (extent.lines - 1) * set->pitch + set->baseline};
    if (node->trim)
        size.overhang =
            node->trim == TRIM_TO_INK ? MAX(extent.below, node->overhang_least) : descent;
    else
        size.h += descent;
    node->min_height = size.h + size.overhang - (extent.lines - 1) * set->pitch;
    return size;
}

static struct node_size reach_of(const struct item *item)
{
    const struct point *points = item->shape.points.at;
    struct node_size size = {MAX(item->x, item->shape.x2) + 1, MAX(item->y, item->shape.y2) + 1};

    for (size_t i = 0; i < item->shape.points.count; i++)
        size = (struct node_size){MAX(size.w, points[i].x + 1), MAX(size.h, points[i].y + 1)};
    return size;
}

static struct node_size square(int side)
{
    return (struct node_size){side, side};
}

static struct node_size natural_size(struct render *render, struct node *node, int width)
{
    const struct item *item = &node->item;

    switch (item->type) {
    case ITEM_TEXT:
        return measure_text(render, node, width);
    case ITEM_BAR:
        return (struct node_size){GAUGE_WIDTH, item->gauge.style ? SLIM_BAR_HEIGHT : BAR_HEIGHT};
    case ITEM_GRAPH:
        return (struct node_size){GAUGE_WIDTH,
                                  node->graph_height ? node->graph_height : GRAPH_HEIGHT};
    case ITEM_ICON:
        return square(ICON_SMALL * MAX(item->icon.scale, 1));
    case ITEM_CIRCLE:
        return square(2 * item->shape.radius + 1);
    case ITEM_QR:
        meter_is_spent(&render->meter, METER_STRIDE);
        return square(item->text.qr_size != UNSET ? item->text.qr_size
                                                  : qr_least_size(node_text(node)));
    case ITEM_LINE:
    case ITEM_POLYGON:
        return reach_of(item);
    default:
        return square(1);
    }
}

void leaf_measure(struct render *render, struct node *node, int width)
{
    const struct item *item = &node->item;
    int margins = 2 * TEXT_OF(item)->margin;
    struct node_size size =
        natural_size(render, node, (item->w == UNSET ? width : item->w) - margins);

    size.w = item->w == UNSET ? size.w + margins : item->w;
    size.h = item->h == UNSET ? size.h + margins : item->h;
    node->size = size;
    if (item->type == ITEM_TEXT && item->h == UNSET)
        node->min_height += margins;
    else
        node->min_height = size.h + size.overhang;
}

/* The item's own x and y are relative to the box. */
static void move_into(struct item *item, struct box box)
{
    int inset = item->type == ITEM_CIRCLE ? item->shape.radius : 0;

    item->x += box.x + inset;
    item->y += box.y + inset;
    item->w = box.w;
    item->h = box.h;
    if (item->type == ITEM_LINE) {
        item->shape.x2 += box.x;
        item->shape.y2 += box.y;
    }
    if (item->type == ITEM_QR)
        item->text.qr_size = MIN(box.w, box.h);
}

static int place_lines(struct pieces *pieces, struct node *node, struct box box, int sheet)
{
    int pitch = node->item.typeset.pitch, lines = node->extent.lines;
    int room = box.h - node_height(node);
    int each =
        node->item.h != UNSET ? lines : CLAMP(1 + (box.h - node->min_height) / pitch, 1, lines);
    int sheets = 0;

    box.y += align_within(node->item.valign, 0, room);
    for (int skip = 0; skip < lines && !pieces->render->meter.spent; skip += each) {
        struct item *piece = pieces_add(pieces, &node->item, sheet + sheets++);

        piece->typeset.skip = skip;
        if (scrolls(node) || number_scrolls(node, box.w)) {
            piece->text.overflow = OVERFLOW_SCROLL;
            piece->typeset.may_scroll = true;
            piece->align = piece->align == ALIGN_BLOCK ? ALIGN_START : piece->align;
        }
        if (node->item.h == UNSET) {
            box.h = MIN(each, lines - skip) * pitch + 2 * piece->text.margin;
            piece->valign = ALIGN_START;
        }
        move_into(piece, box);
    }
    return sheets;
}

static void count_damage(struct pieces *pieces, const struct node *node, int width)
{
    bool moves = scrolls(node) || number_scrolls(node, width);

    /* A number scrolls only if no font fits. A cost for that would only drop its line. */
    if (scrolls(node))
        pieces->scrolling += 3 - 2.0 * width / MAX(node->extent.width, 1);
    else if (!moves)
        pieces->chopped += node->extent.damage >= DAMAGE_CHOPPED;
    pieces->too_tall += moves && width < node->item.typeset.pitch; /* Not even a letter. */
}

int leaf_place(struct pieces *pieces, struct node *node, struct box box, int sheet)
{
    pieces->too_tall += node->min_height > box.h;
    if (spans_sheets(&node->item))
        count_damage(pieces, node, box.w);
    if (spans_sheets(&node->item))
        return place_lines(pieces, node, box, sheet);

    struct item *piece = pieces_add(pieces, &node->item, sheet);
    piece->typeset.pitch = 0;
    move_into(piece, box);
    return 1;
}
