/* The items of a screen in drawing order. A zeroed struct is empty. */
#pragma once

#include "daemon/layout/node.h"

struct items {
    struct item **at;
    size_t count, capacity;
    void *by_id; /* A tsearch tree. */
    size_t weight;
    int qr_codes;
    size_t plain_count, plain_weight; /* Of the run of plain items at the end. */
    struct meter merging;             /* One request may spend as much on that as on a frame. */
};

void items_clear(struct items *items);
struct item *items_find(const struct items *items, const char *id);

/* Takes the item. One with a known id replaces its namesake in place. A long run of plain items is
 * merged into a picture. */
void items_add(struct items *items, struct item *item, const struct surface *surface);

/* The same without merging, for items that are as merged as they can be. */
void items_put(struct items *items, struct item *item);

/* Moves all of `more` to `items` likewise, and merges a run that is heavy too. */
void items_append(struct items *items, struct items *more, const struct surface *surface);

/* The weight and the number of QR codes that items_append would come to, at most. */
void items_foresee(const struct items *items, const struct items *more, size_t *weight,
                   int *qr_codes);
