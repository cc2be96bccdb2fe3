#include "daemon/layout/flex.h"

#include "daemon/layout/leaf.h"

enum {
    SPAN_MOST = 1 << 22, /* Far off any panel, and far from overflow. */
    GROWER_LEAST = 8,    /* Columns that a growing child keeps before the others shrink. */
};

/* Goes through the children from `first` up to `end` that have not been dropped. */
#define EACH_KEPT(child, first, end)                                                               \
    for (struct node * (child) = skip_dropped(first); (child) != (end);                            \
         (child) = skip_dropped((child)->next))

static struct node *skip_dropped(struct node *node)
{
    while (node && node->dropped)
        node = node->next;
    return node;
}

static bool is_box(const struct node *node)
{
    return item_needs_layout(&node->item);
}

static bool stretches(const struct node *node, bool across)
{
    if (!is_box(node))
        return leaf_stretches(node, across);
    return (across ? node->item.w : node->item.h) == UNSET;
}

/* A bar or a graph with no size of its own grows by default. */
static int weight(const struct node *node, bool across)
{
    return node->item.grow ? node->item.grow : !is_box(node) && leaf_stretches(node, across);
}

static int total_span(const struct node *parent, struct node *first, const struct node *end)
{
    int total = -parent->item.flex.gap;

    EACH_KEPT (child, first, end)
        total = MIN(total + child->span + parent->item.flex.gap, SPAN_MOST);
    return MAX(total, 0);
}

/* Keeps optional children from the start for as long as they fit, and drops the rest. */
static void drop_optional(struct node *parent, int room)
{
    for (struct node *child = parent->first; child; child = child->next)
        child->dropped = child->item.optional;
    room -= skip_dropped(parent->first) ? total_span(parent, parent->first, NULL)
                                        : -parent->item.flex.gap;
    for (struct node *child = parent->first; child; child = child->next) {
        if (child->item.optional && (room -= child->span + parent->item.flex.gap) < 0)
            return;
        child->dropped = false;
    }
}

/* Shares `spare` among the children that grow. Returns what is left. */
static int grow(struct node *first, const struct node *end, int spare, bool across)
{
    int weights = 0;

    EACH_KEPT (child, first, end)
        weights += weight(child, across);
    EACH_KEPT (child, first, end) {
        int own = weight(child, across), share = weights && spare > 0 ? spare * own / weights : 0;

        child->span += share;
        spare -= share;
        weights -= own;
    }
    return spare;
}

static bool shrinks(const struct node *node)
{
    return node->item.w == UNSET && (is_box(node) || node->item.type == ITEM_TEXT);
}

static int saved_by_limit(const struct node *row, int limit, bool growers_only)
{
    int saved = 0;

    EACH_KEPT (child, row->first, NULL)
        if (shrinks(child) && (child->item.grow || !growers_only))
            saved += MAX(child->span - limit, 0);
    return saved;
}

/* Shrinks the widest children. If it is enough, only those that grow are shrunk. */
static void shrink(struct node *row, int room)
{
    int excess = total_span(row, row->first, NULL) - room, limit = CLAMP(room, 1, LIMIT_WIDTH);
    bool growers_only = saved_by_limit(row, GROWER_LEAST, true) >= excess;

    if (excess <= 0)
        return;
    while (limit > 1 && saved_by_limit(row, limit, growers_only) < excess)
        limit--;
    EACH_KEPT (child, row->first, NULL)
        if (shrinks(child) && (child->item.grow || !growers_only))
            child->span = MIN(child->span, limit);
}

/* Gives each child its span, and returns the width that they would like. */
static int divide_row(struct render *render, struct node *row, int room)
{
    for (struct node *child = row->first; child; child = child->next)
        child->span = flex_measure(render, child, room).w;
    drop_optional(row, room);
    shrink(row, room);

    int wanted = total_span(row, row->first, NULL);
    grow(row->first, NULL, room - wanted, true);
    return wanted;
}

static struct node_size measure_row(struct render *render, struct node *row, int room)
{
    struct node_size size = {divide_row(render, row, room)};

    EACH_KEPT (child, row->first, NULL) {
        size.h = MAX(size.h, flex_measure(render, child, child->span).h);
        row->min_height = MAX(row->min_height, child->min_height);
    }
    EACH_KEPT (child, row->first, NULL) {
        int bottom = align_within(row->item.valign, child->size.h, size.h) + node_height(child);

        size.overhang = MAX(size.overhang, bottom - size.h);
    }
    return size;
}

static struct node_size measure_column(struct render *render, struct node *column, int room)
{
    struct node_size size = {0};

    for (struct node *child = column->first; child; child = child->next) {
        size.w = MAX(size.w, flex_measure(render, child, room).w);
        size.overhang = child->size.overhang;
        child->span = node_height(child);
        child->dropped = false;
        column->min_height = MAX(column->min_height, child->item.optional ? 0 : child->min_height);
    }
    size.h = total_span(column, column->first, NULL) - size.overhang;
    return size;
}

static void measure_box(struct render *render, struct node *node, int width)
{
    const struct item *item = &node->item;
    int edges = 2 * item->flex.padding, room = (item->w == UNSET ? width : item->w) - edges;

    node->min_height = 0;
    node->size = (item->type == ITEM_ROW ? measure_row : measure_column)(render, node, room);
    node->size.w = item->w == UNSET ? MIN(node->size.w + edges, width) : item->w;
    node->size.h = item->h == UNSET ? node->size.h + edges : item->h;
    node->min_height = item->h == UNSET ? node->min_height + edges : node_height(node);
}

struct node_size flex_measure(struct render *render, struct node *node, int width)
{
    width = MAX(width, 0);
    if (node->measured_width != width && !meter_is_spent(&render->meter, 4))
        (is_box(node) ? measure_box : leaf_measure)(render, node, width);
    node->measured_width = width;
    return node->size;
}

/* Those of these pieces that end on sheet `ended` now stay until `sheet`. */
static void extend_sheets(struct pieces *pieces, size_t first, size_t end, int ended, int sheet)
{
    for (size_t i = first; i < end; i++)
        if (pieces->at[i].last == ended)
            pieces->at[i].last = sheet;
}

/* The child's box within `slot`, which is as long as its span. */
static struct box cell_of(struct node *parent, struct node *child, struct box slot)
{
    const struct item *in = &parent->item;
    struct item *item = &child->item;
    struct box box = slot;
    bool is_free_text = item->type == ITEM_TEXT && item->w == UNSET;

    if (in->type == ITEM_ROW && (!stretches(child, false) || item->type == ITEM_ROW)) {
        box.y += align_within(in->valign, child->size.h, slot.h - parent->size.overhang);
        box.h = MIN(node_height(child), slot.h);
    }
    if (in->type == ITEM_COLUMN && is_free_text && !item->align)
        item->align = in->align == ALIGN_BLOCK ? ALIGN_MIDDLE : in->align;
    if (in->type == ITEM_COLUMN && !is_free_text && !stretches(child, true)) {
        box.x += align_within(in->align, child->size.w, slot.w);
        box.w = child->size.w;
    }
    if (item->type == ITEM_BITMAP) {
        box.w = item->w;
        box.h = item->h;
    }
    return box;
}

/* Places children that appear together. A child with fewer sheets than the others keeps showing its
 * last. */
static int place_run(struct pieces *pieces, struct node *parent, struct node *first,
                     const struct node *end, struct box box, int sheet)
{
    bool across = parent->item.type == ITEM_ROW;
    enum align align = across ? parent->item.align : parent->item.valign;
    int spare = MAX((across ? box.w : box.h) - total_span(parent, first, end), 0);
    int gaps = -1, sheets = 1;
    size_t start = pieces->count;

    EACH_KEPT (child, first, end)
        gaps++;

    int widened =
        align == ALIGN_BLOCK && gaps ? spare : MIN(spare / MAX(gaps, 1), parent->spread) * gaps;
    int at = align_within(align, widened, spare);
    EACH_KEPT (child, first, end) {
        struct box slot = across ? (struct box){box.x + at, box.y, child->span, box.h}
                                 : (struct box){box.x, box.y + at, box.w, child->span};
        size_t own = pieces->count;
        int taken = flex_place(pieces, child, cell_of(parent, child, slot), sheet);
        int extra = gaps > 0 ? widened / gaps-- : 0;

        if (taken > sheets)
            extend_sheets(pieces, start, own, sheet + sheets - 1, sheet + taken - 1);
        else if (taken < sheets)
            extend_sheets(pieces, own, pieces->count, sheet + taken - 1, sheet + sheets - 1);
        sheets = MAX(sheets, taken);
        widened -= extra;
        at = MIN(at + child->span + parent->item.flex.gap + extra, LIMIT_COORDINATE);
    }
    return sheets;
}

/* The first child that does not fit on a sheet that starts with `first`. */
static struct node *sheet_end(const struct node *column, struct node *first, int room)
{
    room -= first->span;
    EACH_KEPT (child, first->next, NULL)
        if ((room -= column->item.flex.gap + child->span) < 0)
            return child;
    return NULL;
}

static int count_sheets(const struct node *column, int room)
{
    int sheets = 0;

    for (struct node *first = skip_dropped(column->first); first;
         first = sheet_end(column, first, room))
        sheets++;
    return sheets;
}

/* The least room that takes no more sheets: four lines go as two and two, not three and one. */
static int even_room(const struct node *column, int room)
{
    int sheets = count_sheets(column, room), low = sheets > 1 ? 0 : room;

    while (low < room) {
        int middle = (low + room) / 2;

        if (count_sheets(column, middle) > sheets)
            low = middle + 1;
        else
            room = middle;
    }
    return room;
}

/* A child that grows, or is too tall for any sheet, gets what the others leave. A child that is too
 * tall asks for over half, so that two of them never share a sheet. */
static void reduce_spans(struct node *column, int room)
{
    EACH_KEPT (child, column->first, NULL) {
        if (weight(child, false))
            child->span = child->min_height;
        else if (node_height(child) > room)
            child->span = MAX(child->min_height, room / 2 + 1);
        child->span = MIN(child->span, room);
    }
}

static int place_column(struct pieces *pieces, struct node *column, struct box box, int sheet)
{
    int sheets = 0;

    for (struct node *child = column->first; child; child = child->next)
        child->span = node_height(child);
    drop_optional(column, box.h);
    if (total_span(column, column->first, NULL) > box.h)
        reduce_spans(column, box.h);

    int room = even_room(column, box.h);
    for (struct node *first = skip_dropped(column->first), *end; first; first = end) {
        end = sheet_end(column, first, room);

        int spare = box.h - total_span(column, first, end);
        EACH_KEPT (child, first, end) {
            int missing = MIN(node_height(child) - child->span, spare);

            child->span += missing;
            spare -= missing;
        }
        grow(first, end, spare, false);
        sheets += place_run(pieces, column, first, end, box, sheet + sheets);
    }
    pieces->parted += column->keep_together && sheets > 1;
    return MAX(sheets, 1);
}

int flex_place(struct pieces *pieces, struct node *node, struct box box, int sheet)
{
    struct render *render = pieces->render;

    flex_measure(render, node, box.w);
    if (render->meter.spent)
        return 1;
    if (!is_box(node))
        return leaf_place(pieces, node, box, sheet);

    int padding = node->item.flex.padding;
    box = (struct box){box.x + node->item.x + padding, box.y + node->item.y + padding,
                       MAX(box.w - 2 * padding, 0), MAX(box.h - 2 * padding, 0)};
    if (node->item.type == ITEM_COLUMN)
        return place_column(pieces, node, box, sheet);
    divide_row(render, node, box.w);
    EACH_KEPT (child, node->first, NULL)
        flex_measure(render, child, child->span);
    return place_run(pieces, node, node->first, NULL, box, sheet);
}
