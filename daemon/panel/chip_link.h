/* The conversation with the chip: commands, spans of RAM, and the datasheets' power sequences.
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
    atomic_bool cancel_writes; /* The picture no longer matters: RAM writes fail with -ECANCELED. */
};

int chip_send(struct chip_link *link, const struct commands *commands);

/* Writes a span of `ram`, and keeps the shadow true even if that fails. */
int chip_write(struct chip_link *link, const struct frame *ram, bool windowed,
               struct ram_span span);

/* From any state to: VDD on, reset done, display, pump and VCC off. */
int chip_power_up_logic(struct chip_link *link);

/* Display off, then pump and VCC off. If the chip does not answer, reset darkens it; failing that
 * VCC is cut only when `force`. */
int chip_darken(struct chip_link *link, bool force);

/* The rest of the power-down, after link_darken. */
int chip_power_down_logic(struct chip_link *link);
