/* Shows the test card on the panel that a configuration describes. */
#pragma once

#include "daemon/config/config.h"
#include "proto/canvas.h"

/* A zeroed struct shows nothing. */
struct trial {
    struct panel *panel;
    int report_fd;
    struct canvas card;
};

/* Ends the previous trial, and waits for the card to arrive. Returns 0, or with the reason: -EBUSY
 * if another oledd has the panel, -EINTR, or -ENODEV for an error that the driver has printed. */
int trial_begin(struct trial *trial, const struct config *config, struct why *why);

/* Powers the panel down. */
void trial_end(struct trial *trial);
