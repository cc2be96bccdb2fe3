/* The names of the values that an item uses. Within `each`, a name with a star stands for each
 * member of a list, so the list is visited in its place. */
#pragma once

#include "daemon/layout/members.h"
#include "daemon/render/item.h"

void item_visit_names(const struct item *item, name_fn *visit, void *context);

/* Only the names that it needs even while it is hidden: those of graphs, which keep a history, and
 * those in a page's condition and wake lines. */
void item_visit_hidden_names(const struct item *item, name_fn *visit, void *context);

/* For an item with `each`. If it has a name such as "*.size", the members are objects. */
void item_find_members(const struct item *item, const struct facts *facts, struct members *members);

/* Gets a bar, a graph or a page's line that has one. Returns whether to go on. */
typedef bool gauge_fn(void *context, const struct item *item);

/* Visits its bars and graphs, with each member put in. */
void item_visit_gauges(const struct item *item, const struct facts *facts, gauge_fn *visit,
                       void *context);
