/* The range that ends a page's line, such as 20..90. */
#pragma once

#include "daemon/layout/page_reader.h"

#define RANGE_HELP "a range is two numbers or values, such as 20..90 or 0..{total}"

/* If the text ends with a range, reads it and removes it from the text. It does the same for a
 * graph's "over 24h", before or after the range. Returns 0 or -1. */
int range_take(struct page_reader *reader, struct item *line, char *text);
