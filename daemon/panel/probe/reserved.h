/* The I2C buses that a search must leave alone. Some answer at every address, and on others a
 * stray transfer can lock the bus or upset a power controller. */
#pragma once

#include "daemon/panel/bus/adapter.h"

/* What the bus is for, such as "a monitor", or NULL if it may be searched. */
const char *reserved_for(const struct adapter *adapter);

/* If this bus is a channel of a mux, the number of the bus that the mux is on. Otherwise -1. */
int mux_parent(const struct adapter *adapter);
