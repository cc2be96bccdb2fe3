/* Rows and columns: measuring a tree of nodes, and turning it into pieces with places. */
#pragma once

#include "daemon/layout/node.h"

struct flex {
    struct render *render;
    struct piece *pieces; /* The caller frees them. */
    size_t count, capacity;
    int cramped; /* Pieces that are taller than their room. */
    int split;   /* Texts that are cut short, or broken within a word. */
};

/* The size that it would like, given so much width. */
struct bulk flex_measure(struct flex *flex, struct node *node, int width);

/* Adds its pieces, from `sheet` on. Returns how many sheets they take. */
int flex_place(struct flex *flex, struct node *node, struct box box, int sheet);

/* Adds a copy of an item that has its place, and returns that. */
struct item *flex_add(struct flex *flex, const struct item *item, int sheet);

/* Leaves the pieces from `first` on standing on every sheet. */
void flex_keep(struct flex *flex, size_t first);
