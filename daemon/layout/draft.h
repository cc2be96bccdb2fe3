/* One attempt at laying out a page. design.c makes the attempts. arrange.c places the blocks that
 * blocks.c makes for the lines, and page_text.c chooses the fonts for their texts. */
#pragma once

#include "daemon/layout/costs.h"
#include "daemon/layout/flex.h"

enum {
    NARROW = 40,    /* With fewer columns than this, sans has too few letters on a line. */
    LOW = 22,       /* With fewer rows than this, two lines of the usual size do not fit. */
    FEW_ROWS = 36,  /* With fewer rows than this, lines may touch and a title stays small. */
    TALL = 80,      /* With more rows than this, rows are plentiful and columns are not. */
    SHIFT_ROWS = 2, /* Left free at an edge or the seam, so that the picture can move. */
    ANY_HEIGHT = LIMIT_HEIGHT,   /* For a block that may take all the rows it likes. */
    ANY_WIDTH = 2 * LIMIT_WIDTH, /* Enough to tell that a block is too wide. */
};

/* The fonts and spacing of a page. Sizes are of enum sans_size, or TINY. */
struct look {
    int rank; /* The roomier, the lower. It is part of the cost. */
    int title, body, small, stat;
    int big; /* The smallest size to try for a big line. */
    int gap;
    int bar;      /* Its thickness. */
    bool stacked; /* A bar has a line to itself, below its label. */
};

/* What is the same in every draft. */
struct page_content {
    const struct node *page, *title;
    const struct node **lines; /* All but the title, up to a NULL. */
    int count, optional;
    bool is_long; /* So it gets only a few drafts. */
    struct box area;
    int seam;
    struct pool *strings; /* For those that pieces point to. It survives the drafts. */
};

/* Ways to gain room. A draft asks for those that could help it, and is then tried with them. */
enum remedy {
    SMALL_LABELS = 1,  /* All of them, so that they keep one style. */
    SPLIT_TITLE = 2,   /* Its right side becomes the next line. */
    SCROLL_RIGHT = 4,  /* Words on the right side scroll there, and do not go below. */
    LIGHT_VALUES = 8,  /* No row has a bold value. It is only to keep values beside their labels. */
    WRAP_TITLE = 16,   /* In a narrow column, it becomes the first line, and does not scroll. */
    MODEST_TITLE = 32, /* It is lighter and smaller, so that the big line stands out. */
    STATS_AS_ROWS = 64, /* One below another, with each label beside its value. */
};

struct draft {
    /* What to try. */
    struct render *render;
    const struct page_content *content;
    const struct look *look;
    int big;          /* The largest size for a big line. */
    int drops;        /* How many optional lines to leave out. */
    bool big_at_left; /* The big line is on the left, with the others beside it. */
    bool is_tall;
    unsigned remedies;

    /* What comes of it. */
    struct pool nodes;
    struct pieces pieces;
    struct costs costs;
    int sheets;
    unsigned wanted_remedies;
    int big_used;                 /* The smallest size that a big line has had to take. */
    int big_largest;              /* And the largest that one has taken. */
    bool centred;                 /* The page is built around a big line. */
    bool is_alone;                /* That line is all there is, and has been tried in every size. */
    bool modest_title;            /* The title is so near to that line that it must not compete. */
    const struct node *side_text; /* The title's right side beside that line. Flex may drop it. */
};

static inline bool is_role(const struct node *line, enum line_role role)
{
    return line && line->item.role == role;
}

static inline const struct node *find_role(const struct node *const *lines, enum line_role role)
{
    while (*lines && !is_role(*lines, role))
        lines++;
    return *lines;
}

/* A line's cells. The right one is NULL if it is missing or empty. */
static inline const struct node *left_of(const struct node *line)
{
    return line->first;
}

static inline const struct node *right_of(const struct node *line)
{
    const struct node *right = line->first->next;

    return right && *node_text(right) ? right : NULL;
}

/* A bar or a graph with one side shows no text. */
static inline bool is_bare_gauge(const struct node *line)
{
    return (is_role(line, ROLE_BAR) || is_role(line, ROLE_GRAPH)) && !line->first->next;
}

static inline bool has_words(const struct node *line)
{
    return line->item.role < ROLE_ICON && !is_bare_gauge(line);
}

/* Whether a measured text is all in sight on one line. */
static inline bool is_one_line(const struct node *text)
{
    return text->extent.lines <= 1 && !text->extent.damage;
}

/* These make nodes. For a NULL cell, draft_text returns NULL. */
struct node *draft_box(struct draft *draft, enum item_type type, int gap);
struct node *draft_text(struct draft *draft, const struct node *cell, const struct font *font,
                        enum overflow overflow);
struct node *draft_sans(struct draft *draft, const struct node *cell, int size, bool bold,
                        enum overflow overflow);

/* A text that is not wrapped. It scrolls if it is too wide. */
struct node *draft_line(struct draft *draft, const struct node *cell, int size, bool bold);

/* Measures the node and returns it. */
struct node *draft_measure(struct draft *draft, struct node *node, int width);

/* The width that a node would like. It is 0 for NULL. */
int draft_width(struct draft *draft, struct node *node);

/* In blocks.c. `right` may be NULL, and `lines` ends with NULL. */
struct node *block_title(struct draft *draft, const struct node *line, const struct node *right,
                         int width, int height);
struct node *block_big(struct draft *draft, const struct node *line, int width);
void blocks_add(struct draft *draft, struct node *column, const struct node *const *lines,
                int width);

/* In page_text.c: the text of a big line, and any other text, which may be a table. */
struct node *page_text_big(struct draft *draft, const struct node *cell, int width);
struct node *page_text_wrapped(struct draft *draft, const struct node *cell, int size, bool bold,
                               int width);

/* For a line that has a box to itself. Moves the box so that no text lies across the seam. */
struct node *page_text_alone(struct draft *draft, const struct node *line, struct box *box,
                             int seam);
