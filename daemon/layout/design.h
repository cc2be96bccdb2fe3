/* Lays out a page for whatever panel there is. */
#pragma once

#include "daemon/layout/flex.h"

/* Leaves the pieces in `pieces`, with their strings in `lasting`. Returns the number of sheets. */
int design_page(struct pieces *pieces, const struct node *page, const struct surface *surface,
                struct pool *lasting);
