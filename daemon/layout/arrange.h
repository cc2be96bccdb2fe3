/* Where the blocks of one draft go: the title, the seam, and a big line beside the others. */
#pragma once

#include "daemon/layout/draft.h"

enum {
    ROAM = 2,      /* Rows that are left free at an edge or the seam, for the picture to move. */
    SCARCE = 36,   /* Rows, below which lines stand close, and a title yields to a big line. */
    COST_DROP = 5, /* For each optional line that is left out. */
};

/* What is the same in every draft. */
struct brief {
    const struct node *page, *title;
    const struct node **lines; /* The others, up to a NULL. */
    int count, optional;
    bool is_long;
    struct box area;
    int seam;
};

/* What differs. */
struct choice {
    const struct look *look;
    int big, drops;
    bool aside; /* The big line stands on the left, with the others beside it. */
};

static inline bool is_role(const struct node *line, enum line_role role)
{
    return line && line->item.role == role;
}

static inline const struct node *find_role(const struct node *const *lines, enum line_role role)
{
    while (*lines && !is_role(*lines, role))
        lines++;
    return *lines;
}

/* Stats stand or go together. */
static inline bool starts_optional(const struct node *line, const struct node *before)
{
    return line->item.optional &&
           !(is_role(line, ROLE_STAT) && is_role(before, ROLE_STAT) && before->item.optional);
}

/* Returns the number of sheets. */
int arrange_draft(struct draft *draft, const struct brief *brief, struct choice choice);
