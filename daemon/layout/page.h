/* The lines of a page item, from the text that oledd-page(5) describes. */
#pragma once

#include "daemon/render/item.h"
#include "daemon/values/format.h"

/* `own` holds values that are put in at once, as they are. Returns 0, or the number of the line
 * that has a mistake. */
int page_parse(struct item *page, const char *text, const struct facts *own, struct why *why);

/* A page that is one message, as large as fits. `icon` may be NULL. */
struct item *page_saying(const char *format, const char *icon);
