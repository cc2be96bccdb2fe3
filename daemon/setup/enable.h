/* Switching a bus on, in the way that this distribution expects. No boot file is ever edited here.
 */
#pragma once

#include <stdbool.h>

#define THEN_AGAIN "reboot, and run sudo oledd --setup again"

enum wire { WIRE_I2C, WIRE_SPI };

void enable_explain(enum wire wire);

enum enabled { ENABLED_NOT, ENABLED_NOW, ENABLED_AT_REBOOT };

/* Explains, and offers to run the system's own tool if it has one. */
enum enabled enable_offer(enum wire wire);

/* Whether the kernel has I2C buses that have no device nodes, because i2c-dev is not loaded. */
bool enable_needs_module(void);
