/* Keeps one state file up to date. A failure is shown in `status`, and the write is tried again. */
#pragma once

#include "daemon/state/journal.h"

struct event_base;
struct autosave;

struct autosave_setup {
    const struct director *director;
    const char *path;        /* Borrowed. */
    struct journal *journal; /* Borrowed. Only for the file of what is kept. */
    unsigned saved;          /* The count of edits that the file has now. */

    /* Optional, and called after each attempt. `failure` is empty if the file has those edits. */
    void (*tell)(void *context, unsigned edits, const struct why *failure);
    void *context;
};

struct autosave *autosave_new(struct event_base *loop, const struct autosave_setup *setup);

/* Saves if there is a change, now or as soon as it may. Accepts NULL. */
void autosave_check(struct autosave *autosave);

/* Saves for the last time. Accepts NULL. */
void autosave_free(struct autosave *autosave);
