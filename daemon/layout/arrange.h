/* Where the blocks of one draft go: the title, the seam, and a big line beside the others. */
#pragma once

#include "daemon/layout/draft.h"

/* Optional stats that follow each other are kept or dropped together. */
static inline bool starts_optional(const struct node *line, const struct node *before)
{
    return line->item.optional &&
           !(is_role(line, ROLE_STAT) && is_role(before, ROLE_STAT) && before->item.optional);
}

/* Fills in what comes of the draft. Returns the number of sheets. */
int arrange_draft(struct draft *draft);
