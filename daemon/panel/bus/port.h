/* Everything outside the driver that it uses: the bus, the switched lines, and time. Tests put the
 * controller model and a clock of their own behind it. Failures are negative errnos. */
#pragma once

#include "daemon/panel/bus/bus.h"

enum pin { PIN_VDD, PIN_VCC, PIN_RESET, PIN_COUNT };

struct port_config {
    struct bus_config bus;
    struct line pins[PIN_COUNT];
};

struct port;

/* Touches no hardware. */
struct port *port_new(const struct port_config *config);
void port_free(struct port *port);

/* Only takes the lock on the bus and address: -EBUSY if another daemon has it. */
int port_claim(struct port *port, struct why *why);

/* Takes the lock and the lines if it lacks them, and reopens the bus. Lines keep the levels at
 * which they were found. They may be usable even if this fails. */
int port_open(struct port *port, struct why *why);

/* "On" is a supply switched on, or reset asserted. Setting a line that is not there does nothing.
 */
bool port_has(const struct port *port, enum pin pin);
bool port_is_on(const struct port *port, enum pin pin);
int port_set(struct port *port, enum pin pin, bool on);

static inline bool port_logic_is_off(const struct port *port)
{
    return port_has(port, PIN_VDD) && !port_is_on(port, PIN_VDD);
}

/* As in struct bus_ops. */
ssize_t port_write(struct port *port, bool is_data, const uint8_t *bytes, size_t length);
int port_read_status(struct port *port);
int port_park(struct port *port, bool parked);
struct bus_cost port_cost(const struct port *port);

/* Names the device and the likely fix for a failure of port_write or port_set. */
void port_explain(const struct port *port, int result, struct why *why);

usec_t port_now(const struct port *port);
void port_pause(struct port *port, usec_t duration);
