/* A page's icon, picture or QR code, which goes beside its text or above it. */
#pragma once

#include "daemon/layout/node.h"

/* Makes the item, and takes its room out of `area`. False if there is no room for it, or nothing to
 * draw. The item borrows from `pool`. */
bool figure_place(struct render *render, struct item *item, const struct node *line,
                  const struct surface *surface, bool has_words, struct box *area,
                  struct pool *pool);

/* Whether a node is a picture or a QR code whose text cannot be drawn. If so, it sets `why`. */
bool figure_has_fault(const struct node *cell, const struct surface *surface, struct why *why);
