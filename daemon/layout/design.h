/* Lays out a page for whatever panel there is. */
#pragma once

#include "daemon/layout/node.h"

extern bool design_logs_drafts;    /* Whether to log each draft with its costs. */
extern bool design_logs_omissions; /* Whether to log what the chosen draft leaves out. */

/* Fills `pieces`, and puts their strings in `strings`. Returns the number of sheets. */
int design_page(struct pieces *pieces, const struct node *page, const struct surface *surface,
                struct pool *strings);
