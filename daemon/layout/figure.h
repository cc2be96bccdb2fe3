/* A page's icon or QR code, which stands beside its words or above them. */
#pragma once

#include "daemon/layout/node.h"

/* Makes the item, and takes its room out of `area`. False if there is none for it. */
bool figure_place(struct render *render, struct item *item, const struct node *line,
                  const struct surface *surface, bool has_words, struct box *area);
