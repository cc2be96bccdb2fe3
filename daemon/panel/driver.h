/* Brings the panel to the wanted state, the wish, one step at a time. It keeps that state despite
 * electrical noise, bus errors and unplugging. It has no thread and no clock of its own. */
#pragma once

#include "daemon/panel/chip_link.h"
#include "daemon/panel/refresh.h"

enum power { POWER_ON, POWER_SLEEP, POWER_OFF };

struct wish {
    struct frame frame;
    enum power power;
    struct appearance look;
    unsigned resets;    /* Increase this to ask for a reset. */
    usec_t refresh;     /* 0 for never. */
    usec_t reset_every; /* Likewise. */
    usec_t turn_at;     /* When another screen is to take its turn, or NEVER. */
};

struct health {
    bool absent;
    struct why why; /* While absent. */
    uint64_t frames, bytes, errors, recoveries;
};

enum stage {
    STAGE_UNKNOWN, /* At the start, and after a failure that re-sending did not cure. */
    STAGE_OFF,
    STAGE_ASLEEP,
    STAGE_FILLING, /* Registers and RAM are being written, with VCC off. */
    STAGE_WARMING, /* VCC is on, and settling. */
    STAGE_LIT,
};

struct driver {
    struct chip_link link;
    struct health health;
    bool met; /* The last step's wish is on the panel. */

    enum stage stage;
    struct levels levels; /* As last sent. */
    unsigned resets;
    usec_t warm_at, reset_at;
    usec_t turn_at; /* Of the last wish. */
    struct refresh refresh;

    /* A sweep sends again what is due: registers, then RAM page by page, then display on. */
    bool sweeping, registers_due;
    unsigned stale;   /* The pages that it has yet to write. */
    bool sweep_turn;  /* It goes before the next update. */
    bool after_error; /* It follows an error, so the panel may be wrong until it ends. */

    int failures; /* Since the last progress. */
    usec_t failing_since, retry_at, backoff;

    bool status_was_off, status_trusted;
    bool reports_on; /* At the last reading, by a status byte that is trusted. */
    usec_t status_read_at;
    struct guess guess;
    bool warned;
};

/* Both pointers are borrowed for as long as the driver is used. */
void driver_init(struct driver *driver, struct port *port, const struct setup *setup);

/* Returns when to step again even if the wish stays the same; that may be now, or NEVER. `urgent`
 * tries an absent panel without waiting for the back-off. */
usec_t driver_step(struct driver *driver, const struct wish *wish, bool urgent);
