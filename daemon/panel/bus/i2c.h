/* What --probe and the port need of an I2C bus, beyond struct bus. */
#pragma once

#include "daemon/base/why.h"

enum { I2C_MUTE = 0x100 }; /* Something acknowledges, but cannot be read. */

/* Sends only the control byte 00, since the device need not be a panel. Returns its status byte,
 * I2C_MUTE, -ENXIO if nothing is there, or another negative errno with an explanation. */
int i2c_look(const char *device, int address, struct why *why);

/* The likely cure for a failed transfer. */
void i2c_explain(const char *device, int address, int result, struct why *why);
