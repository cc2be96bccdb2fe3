/* The names of the values that an item uses. */
#pragma once

#include "daemon/render/item.h"
#include "daemon/values/format.h"

void item_visit_names(const struct item *item, name_fn *visit, void *context);

/* The union of `tag` over them. */
unsigned item_tags(const struct item *item, unsigned (*tag)(const char *name));

/* The same over those that count even while it is not seen: what it graphs, and a page's condition.
 */
unsigned item_standing_tags(const struct item *item, unsigned (*tag)(const char *name));
