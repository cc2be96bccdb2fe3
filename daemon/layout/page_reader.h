/* What page.c, cells.c and range.c share while they read a page. */
#pragma once

#include "daemon/render/item.h"

#define BLANKS " \t"

struct page_reader {
    const struct facts *own; /* The values that came with the page. */
    struct why *why;         /* For a mistake. */
    struct why warning;      /* For a line that is read, but may not mean what was intended. */
    bool wakes;              /* It is a wake line. */
};
