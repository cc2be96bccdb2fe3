/* What `status` says about the things that are kept. */
#pragma once

#include "daemon/state/snapshot.h"

/* Notes in `debts` what a write has changed. */
void rewrites_count(struct values *debts, const struct snapshot *written, usec_t now);

/* Warns of what is rewritten too often. Returns when to call again. */
usec_t rewrites_warn(struct values *debts, usec_t now);

/* Warns of kept images that reach past the panel's edge. */
void misfits_warn(const struct scene *scene);
