/* The thread that owns the hardware. It gets wishes: the wanted picture, power and brightness. A
 * new wish replaces the previous one and is never queued, so nobody waits for the bus. */
#pragma once

#include "daemon/panel/driver.h"
#include "daemon/panel/wear.h"

struct panel_config {
    struct port_config port;
    struct setup setup;
};

struct panel_report {
    struct health health;
    uint64_t met;    /* The ticket of the latest wish that reached the panel. */
    uint64_t failed; /* The latest for which the panel was tried and found absent. */
};

struct panel;

/* Succeeds without a panel or a bus, but not if another daemon has them. The thread writes to
 * `event_fd` when a watched wish is shown or has failed, and when the panel disappears or
 * returns. */
struct panel *panel_start(const struct panel_config *config, int event_fd, struct why *why);

/* Counts what the panel shows in `wear`, which is borrowed. Call it before the first wish. */
void panel_track_wear(struct panel *panel, struct wear *wear);

/* Powers down, after leaving the last wish on the panel for `linger`. */
void panel_stop(struct panel *panel, usec_t linger);

/* A ticket is the number of a wish. Tickets must increase. */
void panel_wish(struct panel *panel, const struct wish *wish, uint64_t ticket, bool watched);

void panel_report(struct panel *panel, struct panel_report *report);

/* False if the thread has been inside one and the same transfer since the last call. */
bool panel_is_alive(struct panel *panel);

/* The power-down alone, with no thread. A panel that is not there is no failure. */
int panel_power_off(const struct panel_config *config, struct why *why);
