/* A page is drafted in several looks, with more or fewer of its optional lines. Each draft has a
 * cost (costs.c), and the cheapest draft is shown. */
#include "daemon/layout/design.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/layout/arrange.h"
#include "daemon/layout/figure.h"
#include "daemon/layout/omissions.h"
#include "proto/base/alloc.h"

// clang-format off
static const struct look looks[] = {
    /* rank title    body     small    stat     big      gap bar stacked */
    {  0,   SANS_12, SANS_12, SANS_10, SANS_14, SANS_18, 4,  5,  true},
    {  1,   SANS_12, SANS_10, SANS_8,  SANS_12, SANS_14, 2,  3,  true},
    {  3,   SANS_12, SANS_10, SANS_8,  SANS_10, SANS_14, 1,  3},
    {  4,   SANS_10, SANS_10, SANS_8,  SANS_10, SANS_12, 1,  3},
    {  6,   SANS_10, SANS_10, SANS_8,  SANS_10, SANS_12, 0,  3},
    { 15,   SANS_10, SANS_8,  SANS_8,  SANS_10, SANS_10, 1,  2},
    { 18,   SANS_8,  SANS_8,  SANS_8,  SANS_8,  SANS_10, 1,  2},
    { 22,   SANS_8,  SANS_8,  SANS_8,  SANS_8,  SANS_10, 0,  2},
    {  0,   TINY,    TINY,    TINY,    TINY,    SANS_8,  1,  2},
};
// clang-format on

enum {
    DROPS_COUNTED = 5, /* More cost nothing extra, so all of them go before a sheet is added. */
    DROPS_MOST = 8,    /* How many of the lowest and of the highest numbers of drops are tried. */
    LONG_LINES = 40,   /* A page is long if it has more lines than this, */
    LONG_BYTES = 2100, /* or this many bytes. */
};

bool design_logs_drafts, design_logs_omissions;

/* The best draft so far. */
struct best_draft {
    struct pieces pieces;
    int sheets, cost;
};

/* The costs that are known before it is arranged. */
static struct costs costs_of_choices(const struct draft *draft)
{
    struct costs costs = {0};

    costs_add(&costs, COST_LOOK, draft->look->rank);
    costs_add(&costs, COST_LINE_DROPPED, MIN(draft->drops, DROPS_COUNTED));
    costs_add(&costs, COST_LABEL_SHRUNK, !!(draft->remedies & SMALL_LABELS));
    costs_add(&costs, COST_TITLE_SPLIT, !!(draft->remedies & (SPLIT_TITLE | WRAP_TITLE)));
    costs_add(&costs, COST_STATS_AS_ROWS, !!(draft->remedies & STATS_AS_ROWS));
    costs_add(&costs, COST_VALUES_LIGHT, !!(draft->remedies & LIGHT_VALUES));
    return costs;
}

/* A big line should be two sizes above the other text, unless the panel's width prevents that. */
static int sizes_that_big_lacks(const struct draft *draft)
{
    if (draft->big_used == SANS_SIZES || draft->is_alone || draft->content->area.h < LOW)
        return 0;
    return MAX(draft->look->body + 2 - draft->big, 0);
}

/* A title that is not marked "maybe" must look like a title, but must not rival a big line. */
static void add_costs_of_title(struct draft *draft)
{
    const struct page_content *content = draft->content;
    const struct look *look = draft->look;

    if (!content->title || content->title->item.optional || draft->is_alone || draft->big_at_left)
        return;
    if (look->title > SANS_10 && draft->big_used < look->title + 2 && !draft->modest_title &&
        !draft->is_tall && content->area.w >= 2 * NARROW) {
        costs_add(&draft->costs, COST_BIG_RIVALLED, 1);
        draft->wanted_remedies |= MODEST_TITLE;
    }
    costs_add(&draft->costs, COST_TITLE_BURIED,
              look->title == SANS_8 && !look->gap && !draft->centred && content->area.h >= LOW);
    costs_add(&draft->costs, COST_PARTED, draft->remedies & WRAP_TITLE && draft->sheets > 1);
}

static void add_costs_of_result(struct draft *draft)
{
    add_costs_of_title(draft);
    costs_add(&draft->costs, COST_SIDE_TEXT_HIDDEN, draft->side_text && draft->side_text->dropped);
    costs_add(&draft->costs, COST_CHOPPED, draft->pieces.chopped);
    costs_add(&draft->costs, COST_SCROLLING, draft->pieces.scrolling);
    costs_add(&draft->costs, COST_HIDDEN, omissions_count(draft->content->page, &draft->pieces));
    costs_add(&draft->costs, COST_BIG_RIVALLED, sizes_that_big_lacks(draft));
    costs_add(&draft->costs, COST_PARTED, draft->pieces.parted);
    costs_add(&draft->costs, COST_TOO_TALL, draft->pieces.too_tall);
    costs_add(&draft->costs, COST_BIG_SHRUNK, MAX(SANS_24 - draft->big_used, 0));
    costs_add(&draft->costs, COST_SHEETS, draft->sheets > 1);
    costs_add(&draft->costs, COST_SHEETS_DOUBLED, log2(MAX(draft->sheets, 1)));
}

static void log_draft(const struct draft *draft, bool is_best)
{
    struct buffer text = {0};

    buffer_printf(&text, "look=%td dropped=%d sheets=%d", draft->look - looks, draft->drops,
                  draft->sheets);
    if (draft->big_used < SANS_SIZES)
        buffer_printf(&text, " big=%s",
                      fonts_sized(draft->render->fonts, draft->big_used, false)->name);
    buffer_add_text(&text, draft->big_at_left ? " at left, " : ", ");
    costs_describe(&draft->costs, &text);
    log_info("draft %s%s", text.data, is_best ? " (best so far)" : "");
    buffer_free(&text);
}

/* Keeps the draft if it is the best so far. Returns the next size to try for the big line, which is
 * below that of any look if a smaller one cannot help. */
static int try_draft(struct best_draft *best, struct draft draft, unsigned *wanted_remedies)
{
    draft.sheets = arrange_draft(&draft);
    add_costs_of_result(&draft);
    *wanted_remedies |= draft.wanted_remedies;

    int cost = costs_total(&draft.costs);
    if (design_logs_drafts)
        log_draft(&draft, cost < best->cost);
    pool_free(&draft.nodes);
    free(cost < best->cost ? best->pieces.at : draft.pieces.at);
    if (cost < best->cost)
        *best = (struct best_draft){draft.pieces, draft.sheets, cost};

    bool lacks_room =
        draft.sheets > 1 || draft.pieces.too_tall || draft.pieces.chopped ||
        (draft.big_at_left && (draft.pieces.scrolling > 0 || draft.costs.points[COST_HIDDEN]));
    bool can_shrink = draft.big_used < SANS_SIZES && !draft.is_alone;
    return lacks_room && can_shrink ? MIN(draft.big, draft.big_largest) - 1 : TINY;
}

static bool big_may_go_left(const struct page_content *content)
{
    const struct node *const *lines = content->lines;

    return content->area.w >= 3 * content->area.h && content->count > 1 &&
           find_role(lines, ROLE_BIG) && !find_role(lines, ROLE_GRAPH) &&
           !find_role(lines, ROLE_STAT);
}

static void try_look(struct best_draft *best, const struct page_content *content,
                     const struct look *look, int drops)
{
    struct draft draft = {
        .render = best->pieces.render,
        .content = content,
        .look = look,
        .drops = drops,
        .is_tall = content->area.h > TALL,
        .pieces.render = best->pieces.render,
        .big_used = SANS_SIZES,
    };
    /* Beside a graph, or on a long page, a big line must leave room for the rest. */
    bool shares_with_graph = find_role(content->lines, ROLE_GRAPH) && !draft.is_tall;
    int largest = content->is_long ? look->big : shares_with_graph ? SANS_18 : SANS_34;

    for (int at_left = big_may_go_left(content); at_left >= 0; at_left--) {
        unsigned wanted = 0;

        draft.big_at_left = at_left;
        for (draft.remedies = 0; draft.remedies <= wanted; draft.remedies++) {
            if (draft.remedies & ~wanted)
                continue;
            draft.costs = costs_of_choices(&draft);
            draft.big = largest;
            while (draft.big >= look->big && costs_total(&draft.costs) < best->cost)
                draft.big = try_draft(best, draft, &wanted);
        }
    }
}

/* A long page takes several sheets in any look, so it is drafted in only one. */
static bool is_worth_trying(const struct look *look, const struct page_content *content)
{
    struct box area = content->area;
    bool is_small = area.w < 2 * NARROW || area.h < LOW;

    if (look->body == TINY && area.w >= NARROW) /* Its m, w and H look alike. */
        return false;
    if (!content->is_long)
        return look->gap || area.h < FEW_ROWS;
    if (area.w < NARROW)
        return look->body == TINY;
    return look->title == (is_small ? SANS_8 : SANS_10) && look->body == look->title &&
           look->gap == (area.h >= FEW_ROWS);
}

static void search(struct best_draft *best, const struct page_content *content)
{
    int at_each_end = content->is_long ? 1 : DROPS_MOST;

    for (const struct look *look = looks; look < looks + COUNT(looks); look++) {
        if (!is_worth_trying(look, content))
            continue;
        for (int drops = 0; drops <= content->optional && !best->pieces.render->meter.spent;
             drops++)
            if (drops < at_each_end || content->optional - drops < at_each_end)
                try_look(best, content, look, drops);
    }
}

/* A title that leaves no room for a line beneath it becomes a line like the others. */
static void search_without_heading(struct best_draft *best, struct page_content *content)
{
    memmove(content->lines + 1, content->lines, content->count++ * sizeof(struct node *));
    content->lines[0] = content->title;
    content->title = NULL;
    search(best, content);
}

static void search_all(struct best_draft *best, struct page_content *content)
{
    search(best, content);
    if ((costs_reject(best->cost) || best->pieces.parted) && content->title)
        search_without_heading(best, content);
}

/* The margins leave room for the picture to move. */
static struct box area_of(const struct surface *surface)
{
    int side = surface->width >= NARROW ? 3 : surface->width >= 32 ? 2 : 1;
    int edge = surface->height >= 64 ? SHIFT_ROWS : surface->height >= 32;

    return (struct box){side, edge, surface->width - 2 * side, surface->height - 2 * edge};
}

/* Sorts the lines into the title and the rest. Returns the first icon or QR code, since a page can
 * show only one. */
static const struct node *sort_lines(struct page_content *content)
{
    const struct node *figure = NULL, *before = NULL;
    size_t bytes = 0;

    for (const struct node *line = content->page->first; line; line = line->next) {
        if (line->item.role >= ROLE_ICON) {
            figure = figure ? figure : line;
            continue;
        }
        if (is_role(line, ROLE_TITLE) && !content->title && !content->count)
            content->title = line;
        else
            content->lines[content->count++] = line;
        content->optional += starts_optional(line, before);
        before = line;
        for (const struct node *cell = line->first; cell; cell = cell->next)
            bytes += strlen(node_text(cell));
    }
    content->is_long = content->count > LONG_LINES || bytes >= LONG_BYTES;
    return figure;
}

static bool needs_words(const struct node *page)
{
    const struct node *line = page->first;

    while (line && (line->item.optional || line->item.role >= ROLE_ICON))
        line = line->next;
    return line;
}

/* Leaves the first sheet empty, for a picture. */
static void delay_by_one_sheet(struct best_draft *best)
{
    for (size_t i = 0; i < best->pieces.count; i++) {
        struct piece *piece = &best->pieces.at[i];

        piece->first++;
        piece->last += piece->last < INT32_MAX;
    }
    best->sheets++;
}

int design_page(struct pieces *pieces, const struct node *page, const struct surface *surface,
                struct pool *strings)
{
    struct page_content content = {page, .area = area_of(surface), .seam = surface->seam,
                                   .strings = strings};
    struct best_draft best = {*pieces, 1, INT32_MAX};
    size_t count = 1;

    for (const struct node *line = page->first; line; line = line->next)
        count++;
    content.lines = xcalloc(count, sizeof(struct node *));

    const struct node *figure = sort_lines(&content);
    bool has_lines = content.title || content.count;
    struct item drawn = {0};
    bool has_figure = figure && figure_place(pieces->render, &drawn, figure, surface, has_lines,
                                             &content.area, strings);

    content.is_long |= pieces->render->cut_frames > 1; /* A slow board gets fewer drafts. */
    if (has_lines && !box_is_empty(content.area))
        search_all(&best, &content);

    /* Lines that do not fit beside the picture get the sheets after it. */
    bool words_follow = has_figure && costs_reject(best.cost) && needs_words(page);
    if (words_follow) {
        content.area = area_of(surface);
        best.cost = INT32_MAX;
        search_all(&best, &content);
        delay_by_one_sheet(&best);
    }
    *pieces = best.pieces;
    if (has_figure)
        pieces_add(pieces, &drawn, 0);
    if (has_figure && !words_follow)
        pieces_repeat(pieces, pieces->count - 1);
    if (design_logs_omissions)
        omissions_log(page, pieces);
    if (design_logs_omissions && figure && !has_figure &&
        !figure_has_fault(figure->first, surface, &(struct why){0}))
        log_info(
            "the icon or picture is left out, because it has no value or the text needs its room");
    free(content.lines);
    return best.sheets;
}
