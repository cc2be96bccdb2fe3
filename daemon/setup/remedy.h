/* What to try next, for what the owner sees. */
#pragma once

#include "daemon/setup/proposal.h"

enum symptom {
    SYMPTOM_NONE,
    SYMPTOM_DARK,
    SYMPTOM_UPSIDE_DOWN,
    SYMPTOM_MIRRORED,
    SYMPTOM_STRIPED,
    SYMPTOM_SHIFTED,
    SYMPTOM_SIDEWAYS,
    SYMPTOM_OTHER,
    SYMPTOM_COUNT,
};

/* A bit for each remedy that has had its turn. Start it at 0. */
typedef uint64_t remedies_tried;

/* Changes the proposal, whose configuration is `shown`. False if nothing is left to try. */
bool remedy_apply(struct proposal *proposal, const struct config *shown, enum symptom symptom,
                  remedies_tried *tried);
