/* Applies an item's conditions and repeats, which gives the tree of what is to be shown. */
#pragma once

#include "daemon/layout/node.h"
#include "daemon/layout/premises.h"

struct resolver {
    const struct facts *facts;
    struct meter *meter;
    size_t text_most; /* Bytes of a text that are laid out. */
    struct pool pool; /* Holds the nodes and their strings. */
    struct buffer
        cache_key; /* If this is the same for two trees of one item, so is their layout. */
    int nodes;
    struct premises premises;
};

/* Whether its `if` and `unless` let it show. */
bool item_is_shown(const struct item *item, const struct facts *facts);

/* The tree is incomplete if the meter is spent. Too many repeats spend it too. */
struct node *resolve(struct resolver *resolver, const struct item *item);
