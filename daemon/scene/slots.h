/* The items with an id inside a screen's rows and columns: the places that `append` can fill. */
#pragma once

#include "daemon/scene/items.h"

struct slot {
    const char *id;
    const struct item *item;
    int depth;        /* How many rows and columns are around it. */
    bool is_repeated; /* One of them has `each`. */
    struct item *replacement;
};

/* A zeroed struct is empty. */
struct slots {
    void *by_id; /* A tsearch tree. */
    bool any_filled;
};

/* Borrows from the items. Of several with one id, an outermost item counts, or else the first. */
void slots_collect(struct slots *slots, const struct items *items);
void slots_clear(struct slots *slots);

/* NULL if there is none. Both arguments may be NULL. */
struct slot *slots_find(const struct slots *slots, const char *id);

/* Takes the item. */
void slots_fill(struct slots *slots, struct slot *slot, struct item *item);

/* Puts all of `items`, with the slots filled, in front of `more`. `items` does not change. */
void slots_apply(const struct slots *slots, const struct items *items, struct items *more,
                 const struct surface *surface);
