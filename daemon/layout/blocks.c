/* What each kind of line in a page looks like. */
#include <math.h>

#include "daemon/layout/draft.h"

enum {
    SPACING = 4, /* Columns between two things on a line. */
    BAR_LEAST = 22,
    GRAPH_LEAST = 44,
    GRAPH_LOWEST = 8, /* Rows. An optional graph needs twice as many, or it is dropped. */
    STATS_MOST = 4,   /* Side by side. */
};

static struct node *one_line(struct draft *draft, const struct node *cell, int size, bool bold)
{
    return draft_sans(draft, cell, size, bold, OVERFLOW_ELLIPSIS);
}

static struct node *aligned(struct node *node, enum align align)
{
    if (node)
        node->item.align = align;
    return node;
}

static bool fit_together(struct draft *draft, struct node *left, struct node *right, int width)
{
    return draft_width(draft, left) + (right ? SPACING + draft_width(draft, right) : 0) <= width;
}

static struct node *side_by_side(struct draft *draft, struct node *left, struct node *right)
{
    if (!right)
        return left;
    left->item.grow = 1;
    return node_add(node_add(draft_box(draft, ITEM_ROW, SPACING), left), aligned(right, ALIGN_END));
}

static struct node *one_above(struct draft *draft, struct node *top, struct node *bottom, int gap)
{
    return node_add(node_add(draft_box(draft, ITEM_COLUMN, gap), top), bottom);
}

/* Tries smaller and lighter fonts, first with the right side and then without it. */
struct node *block_title(struct draft *draft, const struct node *line, const struct node *right,
                         int width, int height)
{
    static const struct {
        int smaller;
        bool bold, alone;
    } steps[] = {
        {0, true},       {1, true},        {1, false},       {0, true, true},
        {1, true, true}, {1, false, true}, {2, false, true},
    };
    const struct look *look = draft->look;
    struct node *name = NULL, *detail = NULL;
    size_t step = 0;

    for (; step < COUNT(steps); step++) {
        int size = MAX(look->title - steps[step].smaller, look->small == TINY ? TINY : SANS_8);

        size = steps[step].smaller == 1 ? MAX(size, MIN(look->title, SANS_10)) : size;
        size = draft->modest_title ? MIN(size, SANS_10) : size;
        name = one_line(draft, left_of(line), size, steps[step].bold && !draft->modest_title);
        detail = steps[step].alone ? NULL : one_line(draft, right, MIN(look->body, SANS_10), false);
        if (!fit_together(draft, name, detail, width) && detail)
            detail = one_line(draft, right, MIN(look->small, SANS_8), false);
        if (fit_together(draft, name, detail, width) && node_height(name) <= height)
            break;
    }
    if (step > 0)
        costs_add(&draft->costs, right && !detail ? COST_TITLE_RIGHT_HIDDEN : COST_TITLE_SHRUNK, 1);
    if (draft->is_tall && step == COUNT(steps))
        name = page_text_wrapped(draft, left_of(line), look->small, width);
    if (!draft->is_tall || !right || detail)
        return side_by_side(draft, name, detail);
    detail = page_text_wrapped(draft, right, look->small, width);
    return detail->extent.damage == DAMAGE_CHOPPED ? name : one_above(draft, name, detail, 1);
}

/* The value beneath its label. */
static struct node *two_lines(struct draft *draft, const struct node *line, int size, int width)
{
    int small = MIN(size, draft->look->small);
    bool fits = draft_width(draft, one_line(draft, right_of(line), size, false)) <= width;
    struct node *value = page_text_wrapped(draft, right_of(line), fits ? size : small, width);
    struct node *label = page_text_wrapped(draft, left_of(line), small, width);
    struct node *both = one_above(draft, label, aligned(value, ALIGN_END), 1);

    costs_add(&draft->costs, draft->is_tall ? COST_STACKED_WHEN_TALL : COST_STACKED, 1);
    both->keep_together = label->extent.lines == 1 && value->extent.lines == 1;
    return both;
}

static struct node *label_and_value(struct draft *draft, const struct node *line, int size,
                                    bool bold, int width)
{
    const struct node *label = left_of(line), *value = right_of(line);

    if (!value)
        return page_text_wrapped(draft, label, size, width);

    struct node *left = one_line(draft, label, size, false);
    struct node *right = one_line(draft, value, size, bold);

    if (!fit_together(draft, left, right, width))
        right = one_line(draft, value, size, false);
    if (!fit_together(draft, left, right, width))
        left = one_line(draft, label, MIN(size, draft->look->small), false);
    if (!fit_together(draft, left, right, width))
        return two_lines(draft, line, size, width);
    if (left->item.typeset.font != fonts_sized(draft->render->fonts, size, false))
        costs_add(&draft->costs, COST_LABEL_SHRUNK, 1);
    return side_by_side(draft, left, right);
}

static struct node *gauge(struct draft *draft, const struct node *line, enum item_type type,
                          int height)
{
    struct item item = item_blank(type);

    item.h = height;
    item.gauge = line->item.gauge;
    item.gauge.style = STYLE_LIGHT;
    item.gauge.fill = type == ITEM_GRAPH;
    return node_new(&draft->nodes, &item);
}

/* The widths of the labels and values of a page's bars, so that those line up. */
struct columns {
    int label, value;
};

static bool has_gauge(const struct node *line)
{
    return line->item.role == ROLE_BAR ||
           (line->item.role == ROLE_STAT && gauge_has_range(&line->item.gauge));
}

static struct columns columns_of(struct draft *draft, const struct node *const *lines)
{
    struct columns most = {0};

    for (; *lines; lines++) {
        if (!has_gauge(*lines) || !right_of(*lines))
            continue;

        struct node *label = one_line(draft, left_of(*lines), draft->look->body, false);
        struct node *value = one_line(draft, right_of(*lines), draft->look->body, false);
        most.label = MAX(most.label, draft_width(draft, label));
        most.value = MAX(most.value, draft_width(draft, value));
    }
    return most;
}

static struct node *above_bar(struct draft *draft, struct node *words, struct node *track, int gap)
{
    struct node *both = one_above(draft, words, track, gap);

    both->keep_together = true;
    return both;
}

static struct node *bar(struct draft *draft, const struct node *line, struct columns columns,
                        int width)
{
    const struct look *look = draft->look;

    if (!right_of(line))
        return gauge(draft, line, ITEM_BAR, MIN(2 * look->bar + look->gap / 2, MAX(width / 11, 6)));

    struct node *track = gauge(draft, line, ITEM_BAR, MIN(look->bar, 5));
    int between = width - columns.label - columns.value;

    if (between < SPACING && draft->is_tall)
        return above_bar(draft, two_lines(draft, line, look->body, width), track, 1);
    if (look->stacked || between - 2 * SPACING < BAR_LEAST)
        return above_bar(draft, label_and_value(draft, line, look->body, false, width), track,
                         look->gap > 2);

    struct node *row = draft_box(draft, ITEM_ROW, SPACING);
    struct node *label = one_line(draft, left_of(line), look->body, false);
    struct node *value = aligned(one_line(draft, right_of(line), look->body, false), ALIGN_END);

    row->item.valign = ALIGN_MIDDLE;
    label->item.w = columns.label;
    value->item.w = columns.value;
    return node_add(node_add(node_add(row, label), track), value);
}

static struct node *stat_cell(struct draft *draft, const struct node *line, bool is_label)
{
    const struct look *look = draft->look;
    const struct node *cell = is_label || !right_of(line) ? left_of(line) : right_of(line);
    int size = is_label ? look->small : look->stat, most = is_label ? SANS_8 : SANS_12;
    struct node *text = one_line(draft, cell, draft->is_tall ? size : MIN(size, most), !is_label);

    text->trim = TRIM_TO_INK;
    return text;
}

/* How many stats go side by side. The rows are filled as evenly as possible. */
static int stats_per_row(struct draft *draft, const struct node *const *lines, int count, int width)
{
    int widest = 1;

    for (int i = 0; i < count; i++)
        for (int is_label = 0; is_label < 2; is_label++)
            widest = MAX(widest, draft_width(draft, stat_cell(draft, lines[i], is_label)));

    int most = CLAMP((width + SPACING) / (widest + SPACING), 1, STATS_MOST);
    int rows = (count + most - 1) / most;
    return (count + rows - 1) / rows;
}

/* Labels, values and bars are a row each, so that they line up. */
static struct node *stats(struct draft *draft, const struct node *const *lines, int count, int each)
{
    struct node *column = draft_box(draft, ITEM_COLUMN, 2), *rows[3];
    int track = each - (each > 30 ? SPACING : 0);
    bool any_gauge = false;

    for (size_t i = 0; i < COUNT(rows); i++)
        rows[i] = draft_box(draft, ITEM_ROW, SPACING);
    rows[COUNT(rows) - 1]->item.flex.gap += each - track;
    column->keep_together = true;
    for (int i = 0; i < count; i++) {
        struct node *cells[] = {stat_cell(draft, lines[i], true), stat_cell(draft, lines[i], false),
                                has_gauge(lines[i])
                                    ? gauge(draft, lines[i], ITEM_BAR, MIN(draft->look->bar, 3))
                                    : draft_box(draft, ITEM_ROW, 0)};

        for (size_t row = 0; row < COUNT(rows); row++) {
            cells[row]->item.w = row == COUNT(rows) - 1 ? track : each;
            node_add(rows[row], cells[row]);
        }
        any_gauge |= has_gauge(lines[i]);
    }
    return node_add(node_add(node_add(column, rows[0]), rows[1]), any_gauge ? rows[2] : NULL);
}

/* If the two sides do not fit on one line unbroken, the right side goes below. */
struct node *block_big(struct draft *draft, const struct node *line, int width)
{
    struct node *detail = one_line(draft, right_of(line), draft->look->body, false);
    int taken = detail ? draft_width(draft, detail) + SPACING : 0, big_used = draft->big_used;
    struct costs costs = draft->costs;
    struct node *text = page_text_big(draft, left_of(line), MAX(width - taken, 1));

    if (!detail)
        return text;
    if (text->extent.damage) {
        draft->big_used = big_used;
        draft->costs = costs;
        text = page_text_big(draft, left_of(line), width);
        detail = page_text_wrapped(draft, right_of(line), draft->look->body, width);
        return aligned(one_above(draft, text, detail, 1), ALIGN_MIDDLE);
    }
    return node_add(node_add(aligned(draft_box(draft, ITEM_ROW, SPACING), ALIGN_MIDDLE),
                             aligned(text, ALIGN_END)),
                    detail);
}

static struct node *graph(struct draft *draft, const struct node *line, int width)
{
    struct node *curve = gauge(draft, line, ITEM_GRAPH, UNSET);

    curve->graph_height = line->item.optional ? 2 * GRAPH_LOWEST : GRAPH_LOWEST;

    if (!right_of(line))
        return curve;

    struct node *both =
        one_above(draft, label_and_value(draft, line, draft->look->body, true, width), curve, 1);
    both->item.grow = 1;
    return both;
}

static struct node *block(struct draft *draft, const struct node *line, struct columns columns,
                          int width)
{
    const struct look *look = draft->look;

    switch (line->item.role) {
    case ROLE_TITLE:
        return block_title(draft, line, right_of(line), width, ANY_HEIGHT);
    case ROLE_BIG:
        return block_big(draft, line, width);
    case ROLE_TEXT:
        return label_and_value(draft, line, look->body, false, width);
    case ROLE_NOTE:
        return label_and_value(draft, line, look->small, false, width);
    case ROLE_GRAPH:
        return graph(draft, line, width);
    default:
        return has_gauge(line) ? bar(draft, line, columns, width)
                               : label_and_value(draft, line, look->body, true, width);
    }
}

static bool is_plain_text(const struct node *line)
{
    int role = line->item.role;

    return !right_of(line) && (role == ROLE_BIG || role == ROLE_TEXT || role == ROLE_NOTE);
}

/* Puts short lines that come just before a graph beside it. Returns how many lines it used. */
static int add_beside_graph(struct draft *draft, struct node *column,
                            const struct node *const *lines, int width)
{
    int count = 0, room = MIN(width - SPACING - GRAPH_LEAST, width / 2), big_used = draft->big_used;

    while (count < STATS_MOST && lines[count] && is_plain_text(lines[count]))
        count++;
    if (draft->is_tall || !count || !is_role(lines[count], ROLE_GRAPH) || right_of(lines[count]) ||
        room < BAR_LEAST)
        return 0;

    struct node *side = draft_box(draft, ITEM_COLUMN, draft->look->gap);
    for (int i = 0; i < count; i++) {
        struct node *text = block(draft, lines[i], (struct columns){0}, room);

        if (draft_measure(draft, text, room)->extent.lines > 1) {
            draft->big_used = big_used;
            return 0;
        }
        node_add(side, text);
    }
    side->item.valign = ALIGN_END;
    side->spread = 2;

    struct node *row = node_add(draft_box(draft, ITEM_ROW, SPACING), side);
    row->item.grow = 1;
    node_add(column, node_add(row, graph(draft, lines[count], width)));
    return count + 1;
}

/* Stats that follow each other share their columns. Returns how many lines it used. */
static int add_stats(struct draft *draft, struct node *column, const struct node *const *lines,
                     struct columns columns, int width)
{
    int count = 0;

    while (is_role(lines[count], ROLE_STAT))
        count++;

    int per_row =
        count && draft->look->stat > SANS_8 ? stats_per_row(draft, lines, count, width) : 1;
    int each = (width - SPACING * (per_row - 1)) / per_row;

    for (int i = 0; i < count; i += per_row)
        node_add(column, per_row > 1 ? stats(draft, lines + i, MIN(per_row, count - i), each)
                                     : block(draft, lines[i], columns, width));
    return count;
}

void blocks_add(struct draft *draft, struct node *column, const struct node *const *lines,
                int width)
{
    struct columns columns = columns_of(draft, lines);

    for (int taken; *lines && !draft->render->meter.spent; lines += taken) {
        const struct node *line = *lines;

        if ((taken = add_beside_graph(draft, column, lines, width)) ||
            (taken = add_stats(draft, column, lines, columns, width)))
            continue;
        taken = 1;

        struct node *made = block(draft, line, columns, width);
        if (draft->centred && is_plain_text(line) && made->item.align == ALIGN_START)
            made->item.align = ALIGN_MIDDLE;
        node_add(column, made);
    }
}
