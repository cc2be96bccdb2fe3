/* A page is drafted in several looks and forms, with more or fewer of its optional lines. Each
 * draft has a cost, and the cheapest is shown. */
#include "daemon/layout/design.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/layout/draft.h"
#include "daemon/layout/figure.h"
#include "proto/base/alloc.h"

// clang-format off
static const struct look looks[] = {
    /* cost title    body     small    figure   big      gap bar stacked */
    {  0,   SANS_12, SANS_12, SANS_10, SANS_14, SANS_18, 4,  5,  true},
    {  1,   SANS_12, SANS_10, SANS_8,  SANS_12, SANS_14, 2,  3,  true},
    {  3,   SANS_12, SANS_10, SANS_8,  SANS_10, SANS_14, 1,  3},
    {  4,   SANS_10, SANS_10, SANS_8,  SANS_10, SANS_12, 1,  3},
    {  6,   SANS_10, SANS_10, SANS_8,  SANS_10, SANS_12, 0,  3},
    { 15,   SANS_10, SANS_8,  SANS_8,  SANS_10, SANS_10, 1,  2},
    { 18,   SANS_8,  SANS_8,  SANS_8,  SANS_8,  SANS_10, 1,  2},
    { 22,   SANS_8,  SANS_8,  SANS_8,  SANS_8,  SANS_10, 0,  2},
    { 45,   TINY,    TINY,    TINY,    TINY,    SANS_8,  1,  2},
};
// clang-format on

enum {
    COST_DROP = 5,      /* For each optional line. */
    COST_NAMELESS = 12, /* For dropping the title where nothing else says what the page is about. */
    COST_SMALLER = 2,   /* For each size by which a big line falls short of SANS_24. */
    COST_SHEETS = 24,   /* For having several at all, */
    COST_DOUBLING = 10, /* and each time that their number doubles. */
    COST_SPLIT = 8,
    COST_CRAMPED = 200,
};

enum {
    BAND = 16,      /* The rows of the other colour. */
    ROAM = 2,       /* Rows that are left free at an edge or the seam, for the picture to move. */
    SCARCE = 36,    /* Rows, below which lines stand close, and a title yields to a big line. */
    DROPS_MOST = 8, /* Optional lines that are tried one by one. */
    BRIEF = 40,     /* Lines, or hundreds of bytes. A longer page is drafted less often. */
};

/* What is the same in every draft. */
struct brief {
    const struct node *page, *title;
    const struct node **lines; /* The others, up to a NULL. */
    int count, optional;
    bool is_long;
    struct box area;
    int seam;
};

/* What differs. */
struct choice {
    const struct look *look;
    int big, drops;
    bool aside; /* The big line stands on the left, with the others beside it. */
};

static bool is_role(const struct node *line, enum line_role role)
{
    return line && line->item.role == (int)role;
}

static const struct node *find_role(const struct node *const *lines, enum line_role role)
{
    while (*lines && !is_role(*lines, role))
        lines++;
    return *lines;
}

/* Room for any choice of the page's lines, and the NULL that ends them. */
static const struct node **new_list(struct draft *draft, const struct brief *brief)
{
    return pool_add(&draft->nodes, xcalloc(brief->count + 1, sizeof(struct node *)));
}

/* Stats stand or go together. */
static bool starts_optional(const struct node *line, const struct node *before)
{
    return line->item.optional &&
           !(is_role(line, ROLE_STAT) && is_role(before, ROLE_STAT) && before->item.optional);
}

/* The last optional lines go first, and the title after all of them. */
static const struct node *keep_lines(const struct brief *brief, int drops, const struct node **kept)
{
    const struct node *title = brief->title;
    int left = brief->optional - drops - (title && title->item.optional);

    title = left < 0 ? NULL : title;
    for (int i = 0; i < brief->count; i++) {
        const struct node *line = brief->lines[i];

        left -= starts_optional(line, i ? brief->lines[i - 1] : NULL);
        if (!line->item.optional || left >= 0)
            *kept++ = line;
    }
    *kept = NULL;
    return title;
}

/* Stats that have had to go leave their values in the title, one of each unit. */
static const struct node *fold_stats(struct draft *draft, const struct brief *brief,
                                     const struct node *const *kept)
{
    struct buffer format = {0}, shape = {0}, units = {0};

    for (int i = 0; i < brief->count && !find_role(kept, ROLE_STAT); i++) {
        const struct node *value =
            is_role(brief->lines[i], ROLE_STAT) ? right_of(brief->lines[i]) : NULL;
        const char *unit = value && value->shape ? value->shape + strspn(value->shape, "-0.") : "";

        if (!*unit || strstr(buffer_text(&units), unit))
            continue;
        buffer_add_text(&units, unit);
        buffer_printf(&format, "%s%s", format.length ? "  " : "", value->item.format);
        buffer_printf(&shape, "%s%s", shape.length ? "  " : "", value->shape);
    }
    buffer_free(&units);
    if (!format.length)
        return right_of(brief->title);

    struct node *cell = draft_box(draft, ITEM_TEXT, 0);
    cell->item.format = pool_add(draft->lasting, buffer_take(&format));
    cell->shape = pool_add(&draft->nodes, buffer_take(&shape));
    return cell;
}

static int height_of(struct draft *draft, struct node *node, int width)
{
    struct bulk size = flex_measure(&draft->flex, node, width);

    return size.h + size.hang;
}

static bool band_is_at_foot(const struct brief *brief)
{
    return brief->seam > BAND;
}

/* The rest of the panel, beyond the seam. */
static struct box main_zone(const struct brief *brief)
{
    struct box box = brief->area;

    box.y += band_is_at_foot(brief) ? 0 : BAND;
    box.h -= BAND;
    return box;
}

/* Puts a block at the head of every sheet, which on two-colour glass is in the band. Returns the
 * room that is left. */
static struct box place_head(struct draft *draft, const struct brief *brief, struct node *head)
{
    struct box box = brief->area, rest = brief->seam ? main_zone(brief) : box;
    size_t first = draft->flex.count;

    box.h = height_of(draft, head, box.w);
    if (!brief->seam) {
        rest.y += box.h + draft->look->gap + draft->is_tall;
        rest.h -= rest.y - box.y;
    } else {
        box.y = (band_is_at_foot(brief) ? brief->seam : 0) +
                (band_is_at_foot(brief) ? MAX(BAND - ROAM - box.h, 0)
                                        : MAX(ROAM, MIN(BAND - 5 - head->size.h, BAND - box.h)));
        draft->flex.cramped += box.h > BAND - ROAM;
    }
    flex_place(&draft->flex, head, box, 0);
    flex_keep(&draft->flex, first);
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
static struct node *take_head(struct draft *draft, const struct brief *brief, struct node *body)
{
    struct node **link = &body->first;

    while (band_is_at_foot(brief) && *link && (*link)->next)
        link = &(*link)->next;

    struct node *head = *link;
    if (!head || body->first == body->last || head->item.type == ITEM_GRAPH ||
        height_of(draft, head, brief->area.w) > BAND - ROAM)
        return NULL;
    *link = head->next;
    head->next = NULL;
    return head;
}

/* With no title, a short body stands in the middle, and a longer one lends a line to the band. */
static int place_untitled(struct draft *draft, const struct brief *brief, struct node *body)
{
    struct box box = brief->area, middle = {box.x, box.y + BAND, box.w, box.h - 2 * BAND};
    int height = height_of(draft, body, box.w);
    bool grows = false;

    for (const struct node *block = body->first; block; block = block->next)
        grows |= block->item.grow || block->item.type == ITEM_GRAPH;
    body->item.valign = height <= box.h ? ALIGN_MIDDLE : ALIGN_START;
    if (!brief->seam)
        return flex_place(&draft->flex, body, box, 0);
    if (height <= middle.h && !grows)
        return flex_place(&draft->flex, body, middle, 0);

    const struct node *nearest = band_is_at_foot(brief) ? body->last : body->first;
    bool fits = height - nearest->size.h - nearest->size.hang - body->item.gap <= box.h - BAND;
    struct node *head = fits ? take_head(draft, brief, body) : NULL;

    body->measured_in = UNSET;
    return flex_place(&draft->flex, body, head ? place_head(draft, brief, head) : main_zone(brief),
                      0);
}

/* Where a label and its value do not fit, an optional line makes do with the value. */
static void add_aside(struct draft *draft, struct node *side, const struct node *line, int width)
{
    const struct font *font = draft_font(draft, draft->look->body, true);
    struct node bare = *line;

    if (line->item.optional && is_role(line, ROLE_NOTE) && draft->extra)
        return; /* The title's right side says more. */
    if (line->item.optional && right_of(line)) {
        struct node *label = draft_text(draft, left_of(line), font, OVERFLOW_CLIP);
        struct node *value = draft_text(draft, right_of(line), font, OVERFLOW_CLIP);

        if (draft_size(draft, label).w + draft_size(draft, value).w > width)
            bare.first = line->first->next;
    }
    blocks_add(draft, side, (const struct node *[]){&bare, NULL}, width);
}

static void add_title_aside(struct draft *draft, struct node *side, const struct node *title,
                            int width)
{
    const struct font *font = draft_font(draft, draft->look->body, false);
    struct node *right = draft_text(draft, right_of(title), font, OVERFLOW_CLIP);

    node_add(side, block_title(draft, title, NULL, width, LIMIT_SIDE));
    if (right && draft_size(draft, right).w > width)
        right = draft_text(draft, right_of(title), draft_font(draft, draft->look->small, false),
                           OVERFLOW_CLIP);
    if (right && draft_size(draft, right).w <= width) {
        right->item.optional = true;
        draft->extra = right;
        node_add(side, right);
    } else if (right) {
        draft->strain += COST_DROP - 1;
    }
}

/* The big line on the left, the other words to its right, and bars beneath both. */
static struct node *aside_body(struct draft *draft, const struct brief *brief,
                               const struct node *title, const struct node *const *lines)
{
    const struct node *big = find_role(lines, ROLE_BIG);
    const struct node **bars = new_list(draft, brief);
    struct node *left = block_big(draft, big, brief->area.w * 2 / 3);
    struct node *side = draft_box(draft, ITEM_COLUMN, draft->look->gap);
    struct node *row = node_add(node_add(draft_box(draft, ITEM_ROW, 4), left), side);
    struct node *body = node_add(draft_box(draft, ITEM_COLUMN, MAX(draft->look->gap, 1)), row);
    int width =
        brief->area.w - flex_measure(&draft->flex, left, brief->area.w * 2 / 3).w - row->item.gap;

    draft->centred = false;
    draft->flex.cramped += left->extent.lines > 1;
    if (title)
        add_title_aside(draft, side, title, width);
    for (const struct node **bar = bars; *lines; lines++) {
        if (is_role(*lines, ROLE_BAR))
            *bar++ = *lines;
        else if (*lines != big)
            add_aside(draft, side, *lines, width);
    }
    blocks_add(draft, body, bars, brief->area.w);
    draft->flex.cramped += !side->first;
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

/* Returns the number of sheets. */
static int place(struct draft *draft, const struct brief *brief, struct choice choice)
{
    const struct node **lines = new_list(draft, brief);
    const struct node *title = keep_lines(brief, choice.drops, lines);
    struct box box = brief->area;

    draft->centred = find_role(lines, ROLE_BIG);
    if (brief->title && !title && !has_label(lines) && (!draft->centred || draft->is_tall))
        draft->strain += COST_NAMELESS;
    if (choice.aside && draft->centred)
        return flex_place(&draft->flex, aside_body(draft, brief, title, lines), box, 0);
    if (title) {
        const struct node *right = fold_stats(draft, brief, lines);

        draft->is_quiet = draft->centred && right && box.h < SCARCE;

        struct node *head =
            block_title(draft, title, right, box.w, brief->seam ? BAND - ROAM : LIMIT_SIDE);

        head->item.align =
            !right && draft->centred && is_all_centred(lines) ? ALIGN_MIDDLE : ALIGN_START;
        box = place_head(draft, brief, head);
    }
    if (is_alone(lines)) {
        struct node *text =
            prose_alone(draft, lines[0], &brief->page->item, &box, title ? 0 : brief->seam);

        return flex_place(&draft->flex, text, box, 0);
    }

    struct node *body = new_body(draft, lines, box.w);
    return title ? flex_place(&draft->flex, body, box, 0) : place_untitled(draft, brief, body);
}

struct outcome {
    struct flex flex;
    int sheets, cost;
};

/* Where even small sans has only a few letters to a line, the tiny font is no last resort. */
static int least_cost(const struct brief *brief, struct choice choice)
{
    bool is_apt = brief->area.w < NARROW && choice.look->body == TINY;

    return (is_apt ? 0 : choice.look->cost) + COST_DROP * choice.drops;
}

/* Keeps it if it is the best so far. Returns whether a smaller big line might do better. */
static bool try_choice(struct outcome *best, const struct brief *brief, struct choice *choice,
                       struct pool *lasting)
{
    struct draft draft = {
        .flex.render = best->flex.render,
        .lasting = lasting,
        .look = choice->look,
        .big = choice->big,
        .big_used = SANS_SIZES,
        .is_tall = brief->area.h > TALL,
    };
    int sheets = place(&draft, brief, *choice);
    int cost = least_cost(brief, *choice) + draft.strain +
               (draft.extra && draft.extra->dropped ? COST_DROP - 1 : 0) +
               COST_SPLIT * draft.flex.split + COST_CRAMPED * draft.flex.cramped +
               COST_SMALLER * MAX(SANS_24 - draft.big_used, 0) +
               (sheets > 1 ? COST_SHEETS + (int)(COST_DOUBLING * log2(sheets)) : 0);

    pool_free(&draft.nodes);
    free(cost < best->cost ? best->flex.pieces : draft.flex.pieces);
    if (cost < best->cost)
        *best = (struct outcome){draft.flex, sheets, cost};
    choice->big = MIN(choice->big, draft.big_used) - 1;
    return draft.big_used < SANS_SIZES && !draft.is_alone &&
           (sheets > 1 || draft.flex.cramped || draft.flex.split);
}

static bool may_go_aside(const struct brief *brief)
{
    const struct box *area = &brief->area;

    return area->w >= 3 * area->h && brief->count > 1 && find_role(brief->lines, ROLE_BIG) &&
           !find_role(brief->lines, ROLE_GRAPH) && !find_role(brief->lines, ROLE_STAT);
}

static void try_look(struct outcome *best, const struct brief *brief, struct choice choice,
                     struct pool *lasting)
{
    /* Beside a graph, or on a long page, a big line is one thing among others. */
    int most = brief->is_long                                                 ? choice.look->big
               : find_role(brief->lines, ROLE_GRAPH) && brief->area.h <= TALL ? SANS_18
                                                                              : SANS_34;

    for (int aside = may_go_aside(brief); aside >= 0; aside--) {
        choice.aside = aside;
        choice.big = most;
        while (least_cost(brief, choice) < best->cost &&
               try_choice(best, brief, &choice, lasting) && choice.big >= choice.look->big)
            continue;
    }
}

/* A long page takes several sheets in any look, so it is drafted in only one. */
static bool suits(const struct look *look, const struct brief *brief)
{
    struct box area = brief->area;
    bool is_small = area.w < 2 * NARROW || area.h < LOW;

    if (!brief->is_long)
        return look->gap || area.h < SCARCE;
    if (area.w < NARROW)
        return look->body == TINY;
    return look->title == (is_small ? SANS_8 : SANS_10) && look->body == look->title &&
           look->gap == (area.h >= SCARCE);
}

static void search(struct outcome *best, const struct brief *brief, struct pool *lasting)
{
    int singly = brief->is_long ? 1 : DROPS_MOST;

    for (const struct look *look = looks; look < looks + COUNT(looks); look++) {
        if (!suits(look, brief))
            continue;
        for (int drops = 0; drops <= brief->optional && !best->flex.render->meter.spent; drops++)
            if (drops < singly || drops == brief->optional)
                try_look(best, brief, (struct choice){look, .drops = drops}, lasting);
    }
}

/* The margins leave room for the picture to move. */
static struct box area_of(const struct surface *surface)
{
    int side = surface->width >= NARROW ? 3 : surface->width >= 32 ? 2 : 1;
    int edge = surface->height >= 64 ? ROAM : surface->height >= 32;

    return (struct box){side, edge, surface->width - 2 * side, surface->height - 2 * edge};
}

/* Returns the page's first icon or QR code, which is all that it can show. */
static const struct node *sort_lines(struct brief *brief)
{
    const struct node *figure = NULL, *before = NULL;
    size_t bytes = 0;

    for (const struct node *line = brief->page->first; line; line = line->next) {
        if (is_role(line, ROLE_ICON) || is_role(line, ROLE_QR)) {
            figure = figure ? figure : line;
            continue;
        }
        if (is_role(line, ROLE_TITLE) && !brief->title && !brief->count)
            brief->title = line;
        else
            brief->lines[brief->count++] = line;
        brief->optional += starts_optional(line, before);
        before = line;
        for (const struct node *cell = line->first; cell; cell = cell->next)
            bytes += strlen(node_text(cell));
    }
    brief->is_long = brief->count > BRIEF || bytes / 100 > BRIEF / 2;
    return figure;
}

int design_page(struct flex *flex, const struct node *page, const struct surface *surface,
                struct pool *lasting)
{
    struct brief brief = {page, .area = area_of(surface), .seam = surface->seam};
    struct outcome best = {*flex, 1, INT32_MAX};
    size_t count = 1;

    for (const struct node *line = page->first; line; line = line->next)
        count++;
    brief.lines = xcalloc(count, sizeof(struct node *));

    const struct node *figure = sort_lines(&brief);
    bool has_words = brief.title || brief.count;
    struct item drawn = {0};
    bool has_figure = figure && figure_place(&drawn, figure, surface, has_words, &brief.area);

    if (has_words && !box_is_empty(brief.area))
        search(&best, &brief, lasting);
    *flex = best.flex;
    if (has_figure) {
        flex_add(flex, &drawn, 0);
        flex_keep(flex, flex->count - 1);
    }
    free(brief.lines);
    return best.sheets;
}
