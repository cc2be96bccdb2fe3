#include "daemon/layout/arrange.h"

#include "proto/base/alloc.h"

enum { BAND = 16 }; /* The rows of the second colour, on a two-colour panel. */

/* A list with room for all of the page's lines, one from its title, and a final NULL. */
static const struct node **new_list(struct draft *draft)
{
    return pool_add(&draft->nodes, xcalloc(draft->content->count + 2, sizeof(struct node *)));
}

/* Fills `kept`, and returns the title if it stays. Optional lines are dropped from the end, and an
 * optional title last of all. */
static const struct node *choose_lines(const struct draft *draft, const struct node **kept)
{
    const struct node *title = draft->content->title;
    int left = draft->content->optional - draft->drops - (title && title->item.optional);

    title = left < 0 ? NULL : title;
    for (int i = 0; i < draft->content->count; i++) {
        const struct node *line = draft->content->lines[i];

        left -= starts_optional(line, i ? draft->content->lines[i - 1] : NULL);
        if (!line->item.optional || left >= 0)
            *kept++ = line;
    }
    *kept = NULL;
    return title;
}

/* Returns the title's right side. If the stats were dropped, it shows their values, one for each
 * unit. */
static const struct node *stats_in_title(struct draft *draft, const struct node *title,
                                         const struct node *const *kept)
{
    struct buffer format = {0}, shape = {0}, units = {0};

    if (right_of(title) && !title->item.optional)
        return right_of(title);
    for (int i = 0; i < draft->content->count && !find_role(kept, ROLE_STAT); i++) {
        const struct node *value = is_role(draft->content->lines[i], ROLE_STAT)
                                       ? right_of(draft->content->lines[i])
                                       : NULL;
        const char *unit = value && value->shape ? value->shape + strspn(value->shape, "-0.") : "";

        if (!*unit || strstr(buffer_text(&units), unit))
            continue;
        buffer_add_text(&units, unit);
        buffer_printf(&format, "%s%s", format.length ? "  " : "", value->item.text.format);
        buffer_printf(&shape, "%s%s", shape.length ? "  " : "", value->shape);
    }
    buffer_free(&units);
    if (!format.length)
        return right_of(title);

    struct node *cell = draft_box(draft, ITEM_TEXT, 0);
    cell->item.optional = true;
    cell->item.text.format = pool_add(draft->content->strings, buffer_take(&format));
    cell->shape = pool_add(&draft->nodes, buffer_take(&shape));
    return cell;
}

static int height_of(struct draft *draft, struct node *node, int width)
{
    return node_height(draft_measure(draft, node, width));
}

static bool band_is_at_bottom(const struct draft *draft)
{
    return draft->content->seam > BAND;
}

static struct box outside_band(const struct draft *draft)
{
    struct box box = draft->content->area;

    box.y += band_is_at_bottom(draft) ? 0 : BAND;
    box.h -= BAND;
    return box;
}

/* Puts a block at the top of every sheet, or in the band of a two-colour panel. Returns the room
 * that is left. */
static struct box place_head(struct draft *draft, struct node *head)
{
    struct box box = draft->content->area, rest = draft->content->seam ? outside_band(draft) : box;
    size_t first = draft->pieces.count;

    box.h = height_of(draft, head, box.w);
    if (!draft->content->seam) {
        rest.y += box.h + draft->look->gap + draft->is_tall;
        rest.h -= rest.y - box.y;
        draft->pieces.too_tall += box.h > draft->content->area.h;
    } else {
        box.y = (band_is_at_bottom(draft) ? draft->content->seam : 0) +
                (band_is_at_bottom(draft)
                     ? MAX(BAND - SHIFT_ROWS - box.h, 0)
                     : MAX(SHIFT_ROWS, MIN(BAND - 5 - head->size.h, BAND - box.h)));
        draft->pieces.too_tall += box.h > BAND - SHIFT_ROWS;
    }
    flex_place(&draft->pieces, head, box, 0);
    pieces_repeat(&draft->pieces, first);
    return rest;
}

static struct node *new_body(struct draft *draft, const struct node *const *lines, int width)
{
    struct node *body = draft_box(draft, ITEM_COLUMN, draft->look->gap);

    body->spread = draft->is_tall ? 8 : 5;
    body->item.valign = draft->centred ? ALIGN_MIDDLE : ALIGN_START;
    blocks_add(draft, body, lines, width);
    return body;
}

/* Takes the block that is nearest to the band out of the body, if it fits there. */
static struct node *take_head(struct draft *draft, struct node *body)
{
    struct node **link = &body->first;

    while (band_is_at_bottom(draft) && *link && (*link)->next)
        link = &(*link)->next;

    struct node *head = *link;
    if (!head || body->first == body->last || head->item.type == ITEM_GRAPH ||
        height_of(draft, head, draft->content->area.w) > BAND - SHIFT_ROWS)
        return NULL;
    *link = head->next;
    head->next = NULL;
    return head;
}

/* With no title, a short body is centred. A longer body moves one line into the band. */
static int place_untitled(struct draft *draft, struct node *body)
{
    struct box box = draft->content->area, middle = {box.x, box.y + BAND, box.w, box.h - 2 * BAND};
    int height = height_of(draft, body, box.w);
    bool grows = false;

    for (const struct node *block = body->first; block; block = block->next)
        grows |= block->item.grow || block->item.type == ITEM_GRAPH;
    body->item.valign = height <= box.h ? ALIGN_MIDDLE : ALIGN_START;
    if (!draft->content->seam || !body->first)
        return flex_place(&draft->pieces, body, box, 0);
    if (height <= middle.h && !grows)
        return flex_place(&draft->pieces, body, middle, 0);

    const struct node *nearest = band_is_at_bottom(draft) ? body->last : body->first;
    bool fits = height - node_height(nearest) - body->item.flex.gap <= box.h - BAND;
    struct node *head = fits ? take_head(draft, body) : NULL;

    body->measured_width = UNSET;
    return flex_place(&draft->pieces, body, head ? place_head(draft, head) : outside_band(draft),
                      0);
}

/* If the label and the value of an optional line do not both fit, only the value is shown. */
static void add_line_beside(struct draft *draft, struct node *side, const struct node *line,
                            int width)
{
    struct node value_only = *line;

    if (line->item.optional && is_role(line, ROLE_NOTE) && draft->side_text)
        return; /* There is room for one small text, and the title's matters more. */
    if (line->item.optional && right_of(line)) {
        struct node *label =
            draft_sans(draft, left_of(line), draft->look->body, true, OVERFLOW_CLIP);
        struct node *value =
            draft_sans(draft, right_of(line), draft->look->body, true, OVERFLOW_CLIP);

        if (draft_width(draft, label) + draft_width(draft, value) > width)
            value_only.first = line->first->next;
    }
    blocks_add(draft, side, (const struct node *[]){&value_only, NULL}, width);
}

static void add_title_beside(struct draft *draft, struct node *side, const struct node *title,
                             int width)
{
    struct node *right = draft_line(draft, right_of(title), draft->look->body, false);

    node_add(side, block_title(draft, title, NULL, width, ANY_HEIGHT));
    if (right && draft_width(draft, right) > width)
        right = draft_line(draft, right_of(title), draft->look->small, false);
    if (right && (draft_width(draft, right) <= width || !title->item.optional)) {
        right->item.optional = title->item.optional;
        draft->side_text = right;
        node_add(side, right);
    } else if (right) {
        costs_add(&draft->costs, COST_SIDE_TEXT_HIDDEN, 1);
    }
}

static int count_required(const struct node *column)
{
    int count = 0;

    for (const struct node *block = column->first; block; block = block->next)
        count += !block->item.optional;
    return count;
}

/* The big line on the left, the other words to its right, and bars beneath both. */
static struct node *body_with_big_at_left(struct draft *draft, const struct node *title,
                                          const struct node *const *lines)
{
    const struct node *big = find_role(lines, ROLE_BIG);
    const struct node **bars = new_list(draft);
    struct node *left = block_big(draft, big, draft->content->area.w * 2 / 3);
    struct node *side = draft_box(draft, ITEM_COLUMN, draft->look->gap);
    struct node *row = node_add(node_add(draft_box(draft, ITEM_ROW, 4), left), side);
    struct node *body = node_add(draft_box(draft, ITEM_COLUMN, MAX(draft->look->gap, 1)), row);
    int width = draft->content->area.w -
                flex_measure(draft->render, left, draft->content->area.w * 2 / 3).w -
                row->item.flex.gap;

    draft->centred = false;
    draft->pieces.too_tall += !is_one_line(left);
    if (title)
        add_title_beside(draft, side, title, width);
    for (const struct node **bar = bars; *lines; lines++) {
        if (is_role(*lines, ROLE_BAR))
            *bar++ = *lines;
        else if (*lines != big)
            add_line_beside(draft, side, *lines, width);
    }
    blocks_add(draft, body, bars, draft->content->area.w);
    draft->pieces.too_tall += !side->first;
    costs_add(&draft->costs, COST_CROWDED, MAX(count_required(side) - 2, 0));
    left->item.w = left->size.w;
    side->item.grow = row->item.grow = 1;
    side->item.align = ALIGN_END;
    side->item.valign = row->item.valign = ALIGN_MIDDLE;
    side->spread = 1;
    return body;
}

static bool is_alone(const struct node *const *lines)
{
    return lines[0] && !lines[1] && !right_of(lines[0]) &&
           (is_role(lines[0], ROLE_BIG) || is_role(lines[0], ROLE_TEXT));
}

static bool has_label(const struct node *const *lines)
{
    while (*lines && !right_of(*lines))
        lines++;
    return *lines;
}

static bool is_all_centred(const struct node *const *lines)
{
    return !has_label(lines) && !find_role(lines, ROLE_GRAPH);
}

static void add_first(struct draft *draft, const struct node **lines, const struct node *line)
{
    memmove(lines + 1, lines, draft->content->count * sizeof(struct node *));
    lines[0] = line;
}

static struct node *text_line(struct draft *draft, const struct node *cell)
{
    struct node *line = draft_box(draft, ITEM_PAGE_LINE, 0);

    line->item.role = ROLE_TEXT;
    line->first = node_new(&draft->nodes, &cell->item);
    line->first->shape = cell->shape;
    return line;
}

int arrange_draft(struct draft *draft)
{
    const struct node **lines = new_list(draft);
    const struct node *title = choose_lines(draft, lines);
    struct box box = draft->content->area;

    draft->centred = find_role(lines, ROLE_BIG);
    costs_add(&draft->costs, COST_EMPTY, !title && !*lines);
    if (draft->content->title && !title && !has_label(lines) &&
        (!draft->centred || draft->is_tall || find_role(lines, ROLE_BAR)))
        costs_add(&draft->costs, COST_SUBJECT_LOST, 1);
    if (draft->big_at_left && draft->centred)
        return flex_place(&draft->pieces, body_with_big_at_left(draft, title, lines), box, 0);
    costs_add(&draft->costs, COST_CROWDED,
              draft->centred && has_label(lines) && title && !draft->look->gap &&
                  draft->look->body == SANS_8);
    if (title && draft->remedies & WRAP_TITLE) {
        add_first(draft, lines, title);
        title = NULL;
    }
    if (title) {
        const struct node *right = stats_in_title(draft, title, lines);

        if (right && draft->remedies & SPLIT_TITLE) {
            add_first(draft, lines, text_line(draft, right));
            right = NULL;
        }
        draft->modest_title = draft->remedies & MODEST_TITLE ||
                              (draft->centred && (right || has_label(lines)) && box.h < FEW_ROWS);

        struct node *head = block_title(draft, title, right, box.w,
                                        draft->content->seam ? BAND - SHIFT_ROWS : ANY_HEIGHT);

        head->item.align =
            !right && draft->centred && is_all_centred(lines) ? ALIGN_MIDDLE : ALIGN_START;
        box = place_head(draft, head);
    }
    if (is_alone(lines)) {
        struct node *text =
            page_text_alone(draft, lines[0], &box, title ? 0 : draft->content->seam);

        return flex_place(&draft->pieces, text, box, 0);
    }

    struct node *body = new_body(draft, lines, box.w);
    return title ? flex_place(&draft->pieces, body, box, 0) : place_untitled(draft, body);
}
