/* What each kind of line in a page looks like. */
#include <ctype.h>
#include <math.h>

#include "daemon/layout/draft.h"

enum {
    SPACING = 4, /* Columns between two things on a line. */
    BAR_LEAST = 22,
    GRAPH_LEAST = 44,
    GRAPH_LOWEST = 8, /* Rows. An optional graph needs twice as many, or it is dropped. */
    WRAPPED_MOST = 3, /* Lines of a title or a label. A longer one scrolls. */
    STATS_MOST = 4,   /* Side by side. */
};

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

/* Whether one side of a line leaves the other enough columns to be read while it scrolls. */
static bool leaves_room_to_scroll(struct draft *draft, struct node *side, int width)
{
    return width - SPACING - draft_width(draft, side) >= NARROW;
}

/* A title or a label with the whole width to itself. It wraps between words, or else scrolls. */
static struct node *name_above(struct draft *draft, const struct node *cell, int size, int width)
{
    struct node *text =
        draft_measure(draft, draft_sans(draft, cell, size, false, OVERFLOW_WRAP), width);
    /* A narrow panel shows too little of a text that scrolls. */
    enum damage worst = width < NARROW ? DAMAGE_CHOPPED : DAMAGE_AT_MARK;
    int most = !draft->is_tall ? 1 : width < NARROW ? 2 * WRAPPED_MOST : WRAPPED_MOST;

    if (text->extent.damage <= worst && text->extent.lines <= most)
        return text;
    return draft_measure(draft, draft_line(draft, cell, size, false), width);
}

/* Only an optional title may be smaller than the lines beneath it. */
static int title_size(const struct draft *draft, const struct node *line, int smaller)
{
    const struct look *look = draft->look;
    int least = line->item.optional && smaller > 1 ? MIN(look->small, SANS_8)
                : line->item.optional              ? MIN(look->title, SANS_10)
                                      : MAX(look->body, MIN(look->title, SANS_12 - smaller));
    int size = MAX(look->title - smaller, least);

    return draft->modest_title ? MIN(size, SANS_10) : size;
}

/* The name in the first style that fits beside `right`, or NULL. */
static struct node *fit_title(struct draft *draft, const struct node *line,
                              const struct node *right, struct box room)
{
    static const struct {
        int smaller;
        bool bold;
    } steps[] = {{0, true}, {1, true}, {1, false}, {2, false}};

    for (size_t i = 0; i < COUNT(steps) - (right != NULL); i++) {
        struct node *name =
            draft_line(draft, left_of(line), title_size(draft, line, steps[i].smaller),
                       steps[i].bold && !draft->modest_title);
        struct node *detail = draft_line(draft, right, MIN(draft->look->body, SANS_10), false);

        if (!fit_together(draft, name, detail, room.w) && detail)
            detail = draft_line(draft, right, MIN(draft->look->small, SANS_8), false);
        if (fit_together(draft, name, detail, room.w) && node_height(name) <= room.h) {
            costs_add(&draft->costs, COST_TITLE_SHRUNK, i > 0);
            return side_by_side(draft, name, detail);
        }
    }
    return NULL;
}

static struct node *scrolling_title(struct draft *draft, const struct node *line)
{
    return draft_line(draft, left_of(line), title_size(draft, line, 1), !draft->modest_title);
}

/* A narrow column shows too little of a title that scrolls, so two lines are tried too. */
static struct node *long_title(struct draft *draft, const struct node *line, int width)
{
    if (line != draft->content->title || line->item.optional || width >= 2 * NARROW)
        return scrolling_title(draft, line);

    struct node *name = draft_measure(
        draft, draft_sans(draft, left_of(line), title_size(draft, line, 1), true, OVERFLOW_WRAP),
        width);
    bool wraps_well = name->extent.lines <= 2 && name->extent.damage <= DAMAGE_AT_MARK;

    draft->wanted_remedies |= wraps_well && !draft->big_at_left ? WRAP_TITLE : 0;
    return wraps_well && draft->remedies & WRAP_TITLE ? name : scrolling_title(draft, line);
}

static struct node *title_alone(struct draft *draft, const struct node *line, struct box room)
{
    struct node *name = fit_title(draft, line, NULL, room);

    if (name)
        return name;
    costs_add(&draft->costs, COST_TITLE_SHRUNK, 1);
    if (!draft->is_tall)
        return long_title(draft, line, room.w);
    return name_above(draft, left_of(line),
                      line->item.optional ? draft->look->small : draft->look->body, room.w);
}

/* If the two sides do not fit together, an optional right side goes. Any other stays beside the
 * name, which scrolls in at least half of the line, or moves below it. */
struct node *block_title(struct draft *draft, const struct node *line, const struct node *right,
                         int width, int height)
{
    struct box room = {.w = width, .h = height};
    struct node *both =
        right ? fit_title(draft, line, right, room) : title_alone(draft, line, room);

    if (both)
        return both;
    if (!draft->is_tall && (line->item.optional || right->item.optional)) {
        int shrunk = draft->costs.points[COST_TITLE_SHRUNK];
        struct node *name = title_alone(draft, line, room);

        draft->costs.points[COST_TITLE_SHRUNK] = shrunk;
        costs_add(&draft->costs, COST_TITLE_RIGHT_HIDDEN, 1);
        return name;
    }

    struct node *detail = draft_line(draft, right, MIN(draft->look->small, SANS_10), false);
    if (!draft->is_tall && line == draft->content->title)
        draft->wanted_remedies |= SPLIT_TITLE;
    if (!draft->is_tall && leaves_room_to_scroll(draft, detail, width) &&
        draft_width(draft, detail) <= width / 2)
        return side_by_side(draft, scrolling_title(draft, line), detail);
    costs_add(&draft->costs, draft->is_tall ? COST_STACKED_WHEN_TALL : COST_STACKED, 1);
    return one_above(draft, title_alone(draft, line, room),
                     page_text_wrapped(draft, right, draft->look->small, false, width), 1);
}

static int label_size(const struct draft *draft, int size)
{
    return draft->remedies & SMALL_LABELS ? MIN(size, draft->look->small) : size;
}

static struct node *value_below(struct draft *draft, struct node *label, struct node *value)
{
    struct node *both = one_above(draft, label, aligned(value, ALIGN_END), 1);

    costs_add(&draft->costs, draft->is_tall ? COST_STACKED_WHEN_TALL : COST_STACKED, 1);
    both->keep_together = label->extent.lines + value->extent.lines <= 1 + WRAPPED_MOST;
    return both;
}

/* Whether the right side is to scroll beside `left`. A number is better read at rest, below. */
static bool scrolls_at_right(struct draft *draft, struct node *left, const struct node *right,
                             int width)
{
    const char *text = node_text(right);

    if (!leaves_room_to_scroll(draft, left, width) || draft->is_tall ||
        isdigit((unsigned char)text[*text == '-']))
        return false;
    draft->wanted_remedies |= SCROLL_RIGHT;
    if (!(draft->remedies & SCROLL_RIGHT))
        return false;
    left->item.w = left->size.w;
    left->measured_width = UNSET;
    return true;
}

/* No line changes its fonts to fit, so lines of one kind keep one style. A long label scrolls. */
static struct node *label_and_value(struct draft *draft, const struct node *line, int size,
                                    bool bold, int width)
{
    const struct node *label = left_of(line), *value = right_of(line);

    if (!value)
        return page_text_wrapped(draft, label, size, false, width);
    bold &= !(draft->remedies & LIGHT_VALUES);

    struct node *left = draft_line(draft, label, label_size(draft, size), false);
    struct node *right = draft_line(draft, value, size, bold);

    if (fit_together(draft, left, right, width))
        return side_by_side(draft, left, right);
    if (size > draft->look->small && size <= SANS_10) /* Above that, the next look does it. */
        draft->wanted_remedies |= SMALL_LABELS;
    if ((leaves_room_to_scroll(draft, right, width) && (!draft->is_tall || width >= 2 * NARROW)) ||
        scrolls_at_right(draft, left, value, width))
        return side_by_side(draft, left, right);
    draft->wanted_remedies |= bold ? LIGHT_VALUES : 0;
    return value_below(draft, name_above(draft, label, label_size(draft, size), width),
                       page_text_wrapped(draft, value, size, bold, width));
}

static struct node *gauge(struct draft *draft, const struct node *line, enum item_type type,
                          int height)
{
    struct item item = item_blank(type);

    item.h = height;
    item.typeset.cell = line->item.typeset.cell;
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

        struct node *label =
            draft_line(draft, left_of(*lines), label_size(draft, draft->look->body), false);
        struct node *value = draft_line(draft, right_of(*lines), draft->look->body, false);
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

    if (is_bare_gauge(line))
        return gauge(draft, line, ITEM_BAR, MIN(2 * look->bar + look->gap / 2, MAX(width / 11, 6)));

    struct node *track = gauge(draft, line, ITEM_BAR, MIN(look->bar, 5));
    int between = width - columns.label - columns.value;

    if (between < SPACING && draft->is_tall && width < 2 * NARROW && right_of(line)) {
        struct node *label = name_above(draft, left_of(line), look->small, width);
        struct node *value = page_text_wrapped(draft, right_of(line), look->body, false, width);

        return above_bar(draft, value_below(draft, label, value), track, 1);
    }
    if (look->stacked || between - 2 * SPACING < BAR_LEAST || !right_of(line))
        return above_bar(draft, label_and_value(draft, line, look->body, false, width), track,
                         look->gap > 2);

    struct node *row = draft_box(draft, ITEM_ROW, SPACING);
    struct node *label = draft_line(draft, left_of(line), label_size(draft, look->body), false);
    struct node *value = aligned(draft_line(draft, right_of(line), look->body, false), ALIGN_END);

    row->item.valign = ALIGN_MIDDLE;
    label->item.w = columns.label;
    value->item.w = columns.value;
    return node_add(node_add(node_add(row, label), track), value);
}

static struct node *stat_cell(struct draft *draft, const struct node *line, bool is_label)
{
    const struct look *look = draft->look;
    const struct node *value = line->first->next ? line->first->next : line->first;
    const struct node *cell = is_label ? line->first : value;

    if (is_label && cell == value)
        return draft_box(draft, ITEM_ROW, 0);

    int size = is_label ? look->small : look->stat, most = is_label ? SANS_8 : SANS_12;
    struct node *text = draft_line(draft, cell, draft->is_tall ? size : MIN(size, most), !is_label);

    text->trim = TRIM_TO_INK;
    return text;
}

static int stat_width(struct draft *draft, const struct node *line)
{
    return MAX(draft_width(draft, stat_cell(draft, line, true)),
               draft_width(draft, stat_cell(draft, line, false)));
}

/* Returns how many stats go side by side, and sets the width of each column. The columns are equal
 * and the rows evenly filled, unless unequal columns put all the stats in one row. */
static int divide_stats(struct draft *draft, const struct node *const *lines, int count, int width,
                        int widths[STATS_MOST])
{
    int widest = 1, spare = width - (count - 1) * SPACING;

    for (int i = 0; i < count; i++) {
        int own = widths[i % STATS_MOST] = stat_width(draft, lines[i]);

        widest = MAX(widest, own);
        spare -= own;
    }

    int most = CLAMP((width + SPACING) / (widest + SPACING), 1, STATS_MOST);
    int rows = (count + most - 1) / most, per_row = (count + rows - 1) / rows;
    bool unequal = rows > 1 && count <= STATS_MOST && spare >= count;

    for (int i = 0; i < STATS_MOST; i++)
        widths[i] =
            unequal ? widths[i] + spare / count : (width - SPACING * (per_row - 1)) / per_row;
    return unequal ? count : per_row;
}

/* Labels, values and bars are a row each, so that they line up. */
static struct node *stats(struct draft *draft, const struct node *const *lines, int count,
                          const int *widths)
{
    struct node *column = draft_box(draft, ITEM_COLUMN, 2), *rows[3];
    int inset = widths[0] > 30 ? SPACING : 0; /* Of each bar. */
    bool any_gauge = false;

    for (size_t i = 0; i < COUNT(rows); i++)
        rows[i] = draft_box(draft, ITEM_ROW, SPACING);
    rows[COUNT(rows) - 1]->item.flex.gap += inset;
    column->keep_together = true;
    for (int i = 0; i < count; i++) {
        struct node *cells[] = {stat_cell(draft, lines[i], true), stat_cell(draft, lines[i], false),
                                has_gauge(lines[i])
                                    ? gauge(draft, lines[i], ITEM_BAR, MIN(draft->look->bar, 3))
                                    : draft_box(draft, ITEM_ROW, 0)};

        for (size_t row = 0; row < COUNT(rows); row++) {
            cells[row]->item.w = widths[i] - (row == COUNT(rows) - 1 ? inset : 0);
            node_add(rows[row], cells[row]);
        }
        any_gauge |= has_gauge(lines[i]);
    }
    return node_add(node_add(node_add(column, rows[0]), rows[1]), any_gauge ? rows[2] : NULL);
}

/* The caption stays beside the big text only while that is clearly larger. Otherwise the caption
 * shrinks, and then goes below. On a narrow panel, a short one such as "PM" always stays. */
struct node *block_big(struct draft *draft, const struct node *line, int width)
{
    const struct look *look = draft->look;
    int big_used = draft->big_used;

    for (int size = look->body; right_of(line) && size >= look->small; size--) {
        struct node *detail = draft_line(draft, right_of(line), size, false);
        int room = width - SPACING - draft_width(draft, detail);
        struct node *text = page_text_big(draft, left_of(line), MAX(room, 1));
        int enough = room > width / 2 && width < 2 * NARROW ? size : look->body + 2;

        if (is_one_line(text) && draft->big_used >= MIN(MIN(big_used, draft->big), enough))
            return node_add(node_add(aligned(draft_box(draft, ITEM_ROW, SPACING), ALIGN_MIDDLE),
                                     aligned(text, ALIGN_END)),
                            detail);
        draft->big_used = big_used;
    }

    struct node *text = page_text_big(draft, left_of(line), width);
    if (!right_of(line))
        return text;

    if (is_one_line(text) && scrolls_at_right(draft, text, right_of(line), width))
        return side_by_side(draft, text, draft_line(draft, right_of(line), look->small, false));

    struct node *detail = page_text_wrapped(draft, right_of(line), look->body, false, width);
    if (!is_one_line(detail))
        detail = page_text_wrapped(draft, right_of(line), look->small, false, width);

    struct node *both = one_above(draft, text, detail, 1);
    both->keep_together = true;
    return aligned(both, ALIGN_MIDDLE);
}

static struct node *graph(struct draft *draft, const struct node *line, int width)
{
    struct node *curve = gauge(draft, line, ITEM_GRAPH, UNSET);

    curve->graph_height = line->item.optional ? 2 * GRAPH_LOWEST : GRAPH_LOWEST;

    if (is_bare_gauge(line))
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
    if (draft->is_tall || !count || !is_role(lines[count], ROLE_GRAPH) ||
        !is_bare_gauge(lines[count]) || room < BAR_LEAST)
        return 0;

    struct node *side = draft_box(draft, ITEM_COLUMN, draft->look->gap);
    struct costs costs = draft->costs;
    for (int i = 0; i < count; i++) {
        struct node *text = block(draft, lines[i], (struct columns){0}, room);

        if (!is_one_line(draft_measure(draft, text, room))) {
            draft->big_used = big_used;
            draft->costs = costs;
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

    int widths[STATS_MOST] = {0};
    bool as_rows = !count || draft->look->stat <= SANS_8 || draft->remedies & STATS_AS_ROWS;
    int per_row = as_rows ? 1 : divide_stats(draft, lines, count, width, widths);
    bool is_tight = count > per_row || draft->content->area.h < FEW_ROWS;

    if (per_row > 1 && is_tight && !lines[0]->item.optional)
        draft->wanted_remedies |= STATS_AS_ROWS;
    for (int i = 0; i < count; i += per_row)
        node_add(column, per_row > 1 ? stats(draft, lines + i, MIN(per_row, count - i), widths)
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
