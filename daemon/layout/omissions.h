/* What the pieces of a page leave out. This looks only at the result, so that no way of arranging
 * a page can hide a text unnoticed. */
#pragma once

#include "daemon/layout/node.h"

/* Counts the texts that are missing from lines that are not optional. */
int omissions_count(const struct node *page, const struct pieces *pieces);

/* Logs each text that is missing or scrolls, and the reason. */
void omissions_log(const struct node *page, const struct pieces *pieces);
