/* Sends commands and picture data to the chip, and follows the datasheets' power sequences.
 * Failures are negative errnos. */
#pragma once

#include <stdatomic.h>

#include "daemon/panel/bus/port.h"
#include "daemon/panel/plan.h"

#define SUPPLY_SETTLE (100 * MILLISECOND) /* Between switching VCC and the next step. */

struct chip_link {
    struct port *port;
    const struct setup *setup;
    struct shadow shadow;
    uint64_t bytes;
    /* For other threads. */
    atomic_uint transfers;
    atomic_bool cancel_writes; /* For a quick stop: RAM writes fail with -ECANCELED. */
};

int chip_send(struct chip_link *link, const struct commands *commands);

/* Writes a span of `ram`. The shadow stays correct even if the write fails. */
int chip_write(struct chip_link *link, const struct frame *ram, bool windowed,
               struct ram_span span);

/* From any state to: VDD on, reset done, display, pump and VCC off. */
int chip_power_up_logic(struct chip_link *link);

/* Turns the display off, then the pump and VCC. If the chip does not answer, holds it in reset. If
 * that fails too, VCC is switched off only with `force`. */
int chip_darken(struct chip_link *link, bool force);

/* The rest of the power-down, after chip_darken. */
int chip_power_down_logic(struct chip_link *link);
