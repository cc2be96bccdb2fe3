/* What makes one draft of a page worse than another. The draft with the lowest total is shown. */
#pragma once

#include <stdbool.h>

#include "proto/base/buffer.h"

/* costs.c gives the price of each, and the reason for it. */
enum cost_kind {
    COST_LOOK,
    COST_TITLE_SHRUNK,
    COST_LABEL_SHRUNK,
    COST_VALUES_LIGHT,
    COST_STATS_AS_ROWS,
    COST_BIG_SHRUNK,
    COST_BIG_RIVALLED,
    COST_TITLE_SPLIT,
    COST_TITLE_RIGHT_HIDDEN,
    COST_SIDE_TEXT_HIDDEN,
    COST_CROWDED,
    COST_TITLE_BURIED,
    COST_STACKED_WHEN_TALL,
    COST_STACKED,
    COST_LINE_DROPPED,
    COST_SCROLLING,
    COST_CHOPPED,
    COST_SUBJECT_LOST,
    COST_SHEETS,
    COST_SHEETS_DOUBLED,
    COST_PARTED,
    COST_EMPTY,
    COST_TOO_TALL,
    COST_HIDDEN,
    COST_KINDS,
};

struct costs {
    int points[COST_KINDS];
};

/* Adds the price that many times, rounded down. */
void costs_add(struct costs *costs, enum cost_kind kind, double times);

int costs_total(const struct costs *costs);

/* Whether a draft with this total hides or overlaps something. */
bool costs_reject(int total);

/* Appends a text such as "cost 6: look 1, line dropped 5". */
void costs_describe(const struct costs *costs, struct buffer *out);
