/* The names of the values that an item uses. */
#pragma once

#include "daemon/render/item.h"

void item_visit_names(const struct item *item, name_fn *visit, void *context);

/* Only the names that it needs even while it is hidden: those of graphs, which keep a history, and
 * those in a page's condition. */
void item_visit_hidden_names(const struct item *item, name_fn *visit, void *context);

/* The names in a format, and then one more name. Either may be NULL. */
void visit_format_and_name(const char *format, const char *name, name_fn *visit, void *context);
