/* The range that ends a page's line, such as 20..90. */
#pragma once

#include "daemon/base/why.h"
#include "daemon/render/gauge.h"

#define BLANKS " \t"
#define RANGE_HELP "a range is two numbers, such as 20..90"

/* If the text ends with a range, reads it and removes it from the text. Returns 0 or -1. */
int range_take(struct range *range, char *text, bool is_bar, struct why *why);
