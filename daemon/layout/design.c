/* A page is drafted in several looks and forms, with more or fewer of its optional lines. Each
 * draft has a cost, and the cheapest is shown. */
#include "daemon/layout/design.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/layout/arrange.h"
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
    COST_SMALLER = 2,   /* For each size by which a big line falls short of SANS_24. */
    COST_SHEETS = 24,   /* For having several at all, */
    COST_DOUBLING = 15, /* and each time that their number doubles. */
    COST_SPLIT = 8,
    COST_CRAMPED = 200,
};

enum {
    DROPS_COUNTED = 5, /* More cost no more, so that any number go before a sheet is added. */
    DROPS_MOST = 8,    /* Optional lines that are tried one by one, from either end. */
    BRIEF = 40,        /* Lines, or hundreds of bytes. A longer page is drafted less often. */
};

struct costed_draft {
    struct pieces pieces;
    int sheets, cost;
};

/* Where even small sans has only a few letters to a line, the tiny font is no last resort. */
static int least_cost(const struct brief *brief, struct choice choice)
{
    bool is_apt = brief->area.w < NARROW && choice.look->body == TINY;

    return (is_apt ? 0 : choice.look->cost) + COST_DROP * MIN(choice.drops, DROPS_COUNTED);
}

/* Keeps it if it is the best so far. Returns whether a smaller big line might do better. */
static bool try_choice(struct costed_draft *best, const struct brief *brief, struct choice *choice,
                       struct pool *lasting)
{
    struct draft draft = {
        .render = best->pieces.render,
        .pieces.render = best->pieces.render,
        .lasting = lasting,
        .look = choice->look,
        .big = choice->big,
        .big_used = SANS_SIZES,
        .is_tall = brief->area.h > TALL,
    };
    int sheets = arrange_draft(&draft, brief, *choice);
    int cost = least_cost(brief, *choice) + draft.strain +
               (draft.extra && draft.extra->dropped ? COST_DROP - 1 : 0) +
               COST_SPLIT * draft.pieces.chopped + COST_CRAMPED * draft.pieces.too_tall +
               COST_SMALLER * MAX(SANS_24 - draft.big_used, 0) +
               (sheets > 1 ? COST_SHEETS + (int)(COST_DOUBLING * log2(sheets)) : 0);

    pool_free(&draft.nodes);
    free(cost < best->cost ? best->pieces.at : draft.pieces.at);
    if (cost < best->cost)
        *best = (struct costed_draft){draft.pieces, sheets, cost};
    choice->big = MIN(choice->big, draft.big_used) - 1;
    return draft.big_used < SANS_SIZES && !draft.is_alone &&
           (sheets > 1 || draft.pieces.too_tall || draft.pieces.chopped);
}

static bool may_go_aside(const struct brief *brief)
{
    const struct box *area = &brief->area;

    return area->w >= 3 * area->h && brief->count > 1 && find_role(brief->lines, ROLE_BIG) &&
           !find_role(brief->lines, ROLE_GRAPH) && !find_role(brief->lines, ROLE_STAT);
}

static void try_look(struct costed_draft *best, const struct brief *brief, struct choice choice,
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

static void search(struct costed_draft *best, const struct brief *brief, struct pool *lasting)
{
    int singly = brief->is_long ? 1 : DROPS_MOST;

    for (const struct look *look = looks; look < looks + COUNT(looks); look++) {
        if (!suits(look, brief))
            continue;
        for (int drops = 0; drops <= brief->optional && !best->pieces.render->meter.spent; drops++)
            if (drops < singly || brief->optional - drops < singly)
                try_look(best, brief, (struct choice){look, .drops = drops}, lasting);
    }
}

/* A title that leaves no room for a line beneath it becomes a line like the others. */
static void search_unheaded(struct costed_draft *best, struct brief *brief, struct pool *lasting)
{
    memmove(brief->lines + 1, brief->lines, brief->count++ * sizeof(struct node *));
    brief->lines[0] = brief->title;
    brief->title = NULL;
    search(best, brief, lasting);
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

/* It is left out where the picture takes all the room. */
static bool is_caption(const struct brief *brief)
{
    return brief->title ? !brief->count : brief->count == 1 && is_role(*brief->lines, ROLE_BIG);
}

/* Frees the first sheet. */
static void postpone(struct costed_draft *outcome)
{
    for (size_t i = 0; i < outcome->pieces.count; i++) {
        struct piece *piece = &outcome->pieces.at[i];

        piece->first++;
        piece->last += piece->last < INT32_MAX;
    }
    outcome->sheets++;
}

int design_page(struct pieces *pieces, const struct node *page, const struct surface *surface,
                struct pool *lasting)
{
    struct brief brief = {page, .area = area_of(surface), .seam = surface->seam};
    struct costed_draft best = {*pieces, 1, INT32_MAX};
    size_t count = 1;

    for (const struct node *line = page->first; line; line = line->next)
        count++;
    brief.lines = xcalloc(count, sizeof(struct node *));

    const struct node *figure = sort_lines(&brief);
    bool has_words = brief.title || brief.count;
    struct item drawn = {0};
    bool has_figure =
        figure && figure_place(pieces->render, &drawn, figure, surface, has_words, &brief.area);
    bool words_follow = has_figure && has_words && box_is_empty(brief.area) && !is_caption(&brief);

    brief.is_long |= pieces->render->cuts > 1; /* On a slow board, any look is better than none. */
    if (words_follow)
        brief.area = area_of(surface);
    if (has_words && !box_is_empty(brief.area))
        search(&best, &brief, lasting);
    if (best.pieces.too_tall && brief.title)
        search_unheaded(&best, &brief, lasting);
    if (words_follow)
        postpone(&best);
    *pieces = best.pieces;
    if (has_figure)
        pieces_add(pieces, &drawn, 0);
    if (has_figure && !words_follow)
        pieces_repeat(pieces, pieces->count - 1);
    free(brief.lines);
    return best.sheets;
}
