/* Records when each part of the chip was last written, and so what must be sent again to fix any
 * fault within one refresh period. It only computes. A set of pages has a bit for each page.
 *
 * Noise in the address registers sends later writes to the wrong place. So a write counts as being
 * only as recent as the last restore of the registers before it. */
#pragma once

#include "daemon/panel/frame.h"
#include "proto/base/clock.h"

struct refresh {
    usec_t swept_at;    /* When the last sweep of the registers began. */
    usec_t restored_at; /* When the address registers were last restored. */
    usec_t written_at[FRAME_PAGES];
};

/* Everything is right as of `now`. */
void refresh_start(struct refresh *refresh, usec_t now);

void refresh_note_written(struct refresh *refresh, unsigned pages);

/* The pages that were last written at or before `time`. */
unsigned refresh_older(const struct refresh *refresh, usec_t time);

/* When the registers or the first of `pages` fall due; NEVER for a period of 0. If that is about
 * the time of a page turn, it is just after it, so that the turn can do the work. */
usec_t refresh_next(const struct refresh *refresh, unsigned pages, usec_t period, usec_t turn_at);
