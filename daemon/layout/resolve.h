/* From an item and the values to a tree of what is to be shown. */
#pragma once

#include "daemon/layout/node.h"

struct resolver {
    const struct facts *facts;
    struct meter *meter;
    size_t text_most;        /* Bytes of a text that are laid out. */
    struct pool pool;        /* Holds the nodes and their strings. */
    struct buffer cache_key; /* Two trees of one item are the same if this is. */
    int nodes;
};

/* Whether its `if` and `unless` let it show. */
bool item_is_shown(const struct item *item, const struct facts *facts);

/* The tree is incomplete if the meter is spent, as it is by too many repeats. */
struct node *resolve(struct resolver *resolver, const struct item *item);
