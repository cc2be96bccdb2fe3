/* The lines of a page item, from the text that oledd-page(5) describes. */
#pragma once

#include "daemon/render/item.h"
#include "daemon/values/format.h"

/* `own` holds the values that came with the page. They are filled in now. Returns 0, or the number
 * of the line that has a mistake. */
int page_parse(struct item *page, const char *text, const struct facts *own, struct why *why);

/* A page that is one message, as large as fits. `icon` may be NULL. */
struct item *page_saying(const char *format, const char *icon);
