/* A page's icon or QR code, which goes beside its text or above it. */
#pragma once

#include "daemon/layout/node.h"

/* Makes the item, and takes its room out of `area`. False if there is no room for it. */
bool figure_place(struct render *render, struct item *item, const struct node *line,
                  const struct surface *surface, bool has_words, struct box *area);
