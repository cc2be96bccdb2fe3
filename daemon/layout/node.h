/* The tree that layout works on: items with their conditions and repeats resolved. */
#pragma once

#include "daemon/render/render.h"
#include "daemon/values/format.h"

/* What layout needs to know of the panel. */
struct surface {
    struct fonts *fonts;
    int width, height;
    int seam; /* The first row below the boundary of two-colour glass, or 0. */
};

/* `hang` is what reaches below the baseline of a trimmed text. It is not part of `h`, so that such
 * texts line up by their baselines. */
struct node_size {
    int w, h, hang;
};

/* Whether a text's box has room for whole lines, or ends at its capitals. What hangs from it is
 * then as deep as any letter could go, or as its own do. */
enum trim { TRIM_NONE, TRIM_TO_FONT, TRIM_TO_INK };

struct node {
    struct item item; /* It borrows all that it points to. */
    struct node *first, *last, *next;
    const char *shape; /* For a format: see format_shape. */
    enum trim trim;
    int hang_least, height_least;
    int leading; /* Rows more between the lines of a trimmed text. */
    int spread;  /* Rows more that each gap of a column may take, where there is room. */
    bool is_one; /* A column that is cramped if it takes more than a sheet. */

    /* The rest is for flex.c. */
    int measured_in;
    struct node_size size;
    int least; /* The height that it can do with, by taking several sheets. */
    struct extent extent;
    int span; /* Along its parent. */
    bool dropped;
};

struct node *node_new(struct pool *pool, const struct item *like);

/* Returns the parent. A NULL child is no child. */
struct node *node_add(struct node *parent, struct node *child);

static inline const char *node_text(const struct node *node)
{
    return node->shape ? node->shape : node->item.text.string;
}

static inline int node_height(const struct node *node)
{
    return node->size.h + node->size.hang;
}

/* What placing the nodes gives. */
struct pieces {
    struct render *render;
    struct piece *at; /* The caller frees them. */
    size_t count, capacity;
    int too_tall; /* Counts the pieces that are taller than their room. */
    int chopped;  /* Counts the texts that are cut off, or broken inside a word. */
};

/* Adds a copy of an item that has its place, and returns the copy. */
struct item *pieces_add(struct pieces *pieces, const struct item *item, int sheet);

/* Makes the pieces from `first` on appear on all later sheets too. */
void pieces_repeat(struct pieces *pieces, size_t first);
