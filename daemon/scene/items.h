/* The items of a screen in drawing order. A zeroed struct is empty. */
#pragma once

#include "daemon/layout/node.h"

struct items {
    struct item **at;
    size_t count, capacity;
    void *by_id; /* A tsearch tree. */
    size_t weight, cache_weight;
    int qr_codes;
    size_t static_count, static_weight; /* Of the static items at the end. */
    struct meter merging; /* Merging may take as long as one frame, for each request. */
    struct slots *slots;  /* While an `append` is read, those of its screen. Otherwise NULL. */
};

void items_clear(struct items *items);
struct item *items_find(const struct items *items, const char *id);

/* Takes the item. If its id is known, it replaces that item in place. A long run of static items is
 * merged into a picture. */
void items_add(struct items *items, struct item *item, const struct surface *surface);

/* The same without merging. */
void items_put(struct items *items, struct item *item);

/* Moves all of `more` to `items` in the same way. It also merges a short run that takes much
 * memory. */
void items_append(struct items *items, struct items *more, const struct surface *surface);

/* Has only the totals: the most that they can be after items_append. */
struct items items_predict(const struct items *items, const struct items *more);
