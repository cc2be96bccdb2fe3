#include "daemon/layout/costs.h"

enum { REJECTED = 50000 }; /* More than all the other costs of any page. */

/* To see how these add up for a page:  OLEDD_LOG_DRAFTS=1 oledctl preview FILE */
static const struct {
    const char *name;
    int price;
} prices[COST_KINDS] = {
    /* Times the look's rank in design.c: larger and more widely spaced text is easier to read. */
    [COST_LOOK] = {"look", 1},
    /* A title is still easy to find in a smaller or lighter font. */
    [COST_TITLE_SHRUNK] = {"title shrunk", 1},
    /* Labels in a smaller font than their values are harder to read. */
    [COST_LABEL_SHRUNK] = {"label shrunk", 2},
    /* Values stand out less if they are not bold. */
    [COST_VALUES_LIGHT] = {"values not bold", 1},
    /* The writer asked for stats side by side. */
    [COST_STATS_AS_ROWS] = {"stats as rows", 2},
    /* For each size below SANS_24: a big line should be readable from across the room. */
    [COST_BIG_SHRUNK] = {"big shrunk", 2},
    /* For each size that a big line lacks to be clearly the largest thing. */
    [COST_BIG_RIVALLED] = {"big not largest", 14},
    /* A title takes a second line, for its right side or because it is wrapped. */
    [COST_TITLE_SPLIT] = {"title split", 3},
    /* The right side of a "maybe" title is usually a detail, so it goes before a whole line. */
    [COST_TITLE_RIGHT_HIDDEN] = {"title's right side hidden", 2},
    /* The same beside a big line, where it has a line of its own: nearly a dropped line. */
    [COST_SIDE_TEXT_HIDDEN] = {"side text hidden", 4},
    /* For each line after the second beside a big line, or if the smallest lines press on it. */
    [COST_CROWDED] = {"crowded", 16},
    /* The smallest lines touch the title, which looks like one of them. Two sheets are better. */
    [COST_TITLE_BURIED] = {"title buried", 40},
    /* A value below its label is harder to match with it. A tall panel has the rows to spare. */
    [COST_STACKED_WHEN_TALL] = {"value below label", 2},
    [COST_STACKED] = {"value below label", 4},
    /* For each "maybe" line: one is worth a tighter look, but not the smallest fonts. */
    [COST_LINE_DROPPED] = {"line dropped", 5},
    /* For each text that scrolls, and up to three times that if little of it is in sight at once.
     */
    [COST_SCROLLING] = {"scrolling", 6},
    /* For each text that is broken inside a word. Dropping a line is better. */
    [COST_CHOPPED] = {"text chopped", 12},
    /* The title is dropped, and no label or big line says what the page is about. */
    [COST_SUBJECT_LOST] = {"subject lost", 12},
    /* The reader must wait for a second sheet, which is worse than the smallest sans. */
    [COST_SHEETS] = {"several sheets", 24},
    /* Each time that the sheets double, so does the wait. One more among many matters little. */
    [COST_SHEETS_DOUBLED] = {"number of sheets", 15},
    /* For each value that is not on the sheet of its label, or an address that scrolls needlessly.
     */
    [COST_PARTED] = {"line parted", 200},
    /* Every line is dropped. */
    [COST_EMPTY] = {"nothing left", 1000},
    /* For each piece that is taller than its room. It overlaps or is cut, so this must lose. */
    [COST_TOO_TALL] = {"too tall", REJECTED},
    /* For each text that is missing, although its line is not marked "maybe". */
    [COST_HIDDEN] = {"text hidden", REJECTED},
};

void costs_add(struct costs *costs, enum cost_kind kind, double times)
{
    costs->points[kind] += (int)(prices[kind].price * times);
}

int costs_total(const struct costs *costs)
{
    int total = 0;

    for (int kind = 0; kind < COST_KINDS; kind++)
        total += costs->points[kind];
    return total;
}

bool costs_reject(int total)
{
    return total >= REJECTED;
}

void costs_describe(const struct costs *costs, struct buffer *out)
{
    buffer_printf(out, "cost %d", costs_total(costs));
    for (int kind = 0, listed = 0; kind < COST_KINDS; kind++)
        if (costs->points[kind])
            buffer_printf(out, "%s %s %d", listed++ ? "," : ":", prices[kind].name,
                          costs->points[kind]);
}
