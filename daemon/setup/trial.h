/* The test card on the glass, as a configuration would show it. */
#pragma once

#include "daemon/config/config.h"
#include "proto/canvas.h"

/* A zeroed struct shows nothing. */
struct trial {
    struct panel *panel;
    int news;
    struct canvas card;
};

/* Ends the one before, and waits for the card to arrive. Returns 0; or -EBUSY if another oledd has
 * the panel, or another negative errno, with the reason. */
int trial_begin(struct trial *trial, const struct config *config, struct why *why);

/* Powers the panel down. */
void trial_end(struct trial *trial);
