/* What layout works on: a tree of nodes, which are items with their conditions and repeats
 * resolved. And what it makes of them: pieces, which are items with places. */
#pragma once

#include "daemon/render/render.h"
#include "daemon/values/format.h"

enum { NODES_MOST = 4096 };

/* What layout needs to know of the panel. */
struct surface {
    struct fonts *fonts;
    int width, height;
    int seam; /* The first row of the lower colour on a two-colour panel, or 0. */
};

/* `overhang` is the rows below the baseline of a trimmed text. It is not part of `h`, so that such
 * texts line up by their baselines. */
struct node_size {
    int w, h, overhang;
};

/* A trimmed text's box starts at the top of its capitals. Its overhang is that of the font, or only
 * that of its own letters. */
enum trim { TRIM_NONE, TRIM_TO_FONT, TRIM_TO_INK };

struct node {
    struct item item; /* It borrows all that it points to. */
    struct node *first, *last, *next;
    const char *shape; /* For a format: see format_shape. */
    enum trim trim;
    int overhang_least, graph_height;
    int leading;        /* Extra rows between the lines of a trimmed text. */
    int spread;         /* Extra rows that each gap of a column may take if there is room. */
    bool keep_together; /* The column should not take more than one sheet. */

    /* The rest is for flex.c. */
    int measured_width;
    struct node_size size;
    int min_height; /* The height that it needs if it may take several sheets. */
    struct extent extent;
    int span; /* Its width in a row, or its height in a column. */
    bool dropped;
};

struct node *node_new(struct pool *pool, const struct item *like);

/* Returns the parent. A NULL child is no child. */
struct node *node_add(struct node *parent, struct node *child);

static inline const char *node_text(const struct node *node)
{
    return node->shape ? node->shape : node->item.text.string;
}

/* Chinese, Japanese and Korean characters fill their whole line. These are their first bytes. */
static inline bool node_is_dense(const struct node *node)
{
    return strpbrk(node_text(node), "\xE3\xE4\xE5\xE6\xE7\xE8\xE9\xEA\xEB\xEC\xED");
}

static inline int node_height(const struct node *node)
{
    return node->size.h + node->size.overhang;
}

/* What placing the nodes gives. */
struct pieces {
    struct render *render;
    struct piece *at; /* The caller frees them. */
    size_t count, capacity;
    int too_tall;     /* Counts the pieces that are taller than their room. */
    int parted;       /* Counts the columns that should be on one sheet, and are not. */
    int chopped;      /* Counts the texts that are broken inside a word. */
    double scrolling; /* For each text that scrolls, from 1 to 3 as more of it is out of sight. */
};

/* Adds a copy of an item that has its place, and returns the copy. */
struct item *pieces_add(struct pieces *pieces, const struct item *item, int sheet);

/* Makes the pieces from `first` on appear on all later sheets too. */
void pieces_repeat(struct pieces *pieces, size_t first);
