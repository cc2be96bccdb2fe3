#include "daemon/panel/refresh.h"

#include <stdlib.h>

enum { TOLERANCE = 100 }; /* A refresh may move by 1/100 of its period, to meet a page turn. */

void refresh_start(struct refresh *refresh, usec_t now)
{
    refresh->swept_at = refresh->restored_at = now;
    refresh_note_written(refresh, ~0u);
}

void refresh_note_written(struct refresh *refresh, unsigned pages)
{
    for (int page = 0; page < FRAME_PAGES; page++)
        if (pages & BIT(page))
            refresh->written_at[page] = refresh->restored_at;
}

unsigned refresh_older(const struct refresh *refresh, usec_t time)
{
    unsigned pages = 0;

    for (int page = 0; page < FRAME_PAGES; page++)
        pages |= refresh->written_at[page] <= time ? BIT(page) : 0;
    return pages;
}

usec_t refresh_next(const struct refresh *refresh, unsigned pages, usec_t period, usec_t turn_at)
{
    usec_t oldest = refresh->swept_at, tolerance = period / TOLERANCE;

    if (!period)
        return NEVER;
    for (int page = 0; page < FRAME_PAGES; page++)
        if (pages & BIT(page))
            oldest = MIN(oldest, refresh->written_at[page]);

    usec_t due = oldest + period;
    return llabs(turn_at - due) <= tolerance ? turn_at + tolerance : due;
}
