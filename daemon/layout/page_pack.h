/* The lines of a long page take up to twenty times the memory of its text. So such a page keeps
 * only its text and a digest, and its lines are made again while it is shown. */
#pragma once

#include "daemon/render/item.h"
#include "proto/json.h"

/* page_parse for the page's own text, with the JSON object of its values, which may be NULL. */
int page_parse_with(struct item *page, const char *text, const cJSON *values, struct why *why);

/* Does nothing to another type of item, to a short page, or to one with a graph that is recorded
 * while it is hidden. Call it before the item is shared. */
void page_pack(struct item *item);

/* An item whose children are the lines of a packed page, for the caller to free. */
struct item *page_unpack(const struct item *page);
