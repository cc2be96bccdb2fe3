/* One attempt at laying out a page: what arrange.c, blocks.c and prose.c share. */
#pragma once

#include "daemon/layout/flex.h"

enum {
    NARROW = 40, /* Columns, below which sans has too few letters to a line. */
    LOW = 22,    /* Rows, below which two lines of its usual size do not fit. */
    TALL = 80,
    ANY_HEIGHT = LIMIT_HEIGHT,   /* For a block that may take all the rows it likes. */
    ANY_WIDTH = 2 * LIMIT_WIDTH, /* Enough to tell that a block is too wide. */
};

/* A way of setting a page. Sizes are of enum sans_size, or TINY. */
struct look {
    int cost; /* The roomier, the cheaper. */
    int title, body, small, figure;
    int big; /* At the least. */
    int gap;
    int bar;      /* Its thickness. */
    bool stacked; /* A bar has a line to itself, beneath its label. */
};

struct draft {
    struct render *render;
    struct pieces pieces;
    struct pool nodes;
    struct pool *lasting; /* For strings that pieces point to. */
    const struct look *look;
    int big;                  /* The largest size for a big line. */
    int big_used;             /* The smallest that one has had to take. */
    int strain;               /* The cost of making lines fit that did not. */
    bool centred;             /* The page is built around a big line. */
    bool is_alone;            /* That line is all there is, and has been tried in every size. */
    const struct node *extra; /* A part that flex may drop, at some strain. */
    bool is_quiet;            /* The title is so near to that line that it must not compete. */
    bool is_tall;             /* There are rows to spare, and columns are scarce. */
};

/* A line's cells, of which the second is NULL if it is missing or empty. */
static inline const struct node *left_of(const struct node *line)
{
    return line->first;
}

static inline const struct node *right_of(const struct node *line)
{
    const struct node *right = line->first->next;

    return right && *node_text(right) ? right : NULL;
}

/* The makings of blocks, in draft.c. */
const struct font *draft_font(const struct draft *draft, int size, bool bold);
struct node *draft_box(struct draft *draft, enum item_type type, int gap);
struct node *draft_text(struct draft *draft, const struct node *cell, const struct font *font,
                        enum overflow overflow);

/* The size of a node that may be as wide as it likes. NULL has none. */
struct node_size draft_size(struct draft *draft, struct node *node);

/* In blocks.c. `right` may be NULL, and `lines` ends with NULL. */
struct node *block_title(struct draft *draft, const struct node *line, const struct node *right,
                         int width, int height);
struct node *block_big(struct draft *draft, const struct node *line, int width);
void blocks_add(struct draft *draft, struct node *column, const struct node *const *lines,
                int width);

/* In prose.c: a big line within a width, any text that may be a table, and a line that has a box to
 * itself. The last moves the box so that no line of it lies across the seam. */
struct node *prose_big(struct draft *draft, const struct node *cell, int width);
struct node *prose_text(struct draft *draft, const struct node *cell, int size, int width);
struct node *prose_alone(struct draft *draft, const struct node *line, const struct item *page,
                         struct box *box, int seam);
