/* What --probe needs of an I2C bus. */
#pragma once

#include "daemon/why.h"

enum { I2C_MUTE = 0x100 }; /* Something acknowledges, but cannot be read. */

/* Sends no data byte, since the device need not be a panel. Returns the byte that it offers,
 * I2C_MUTE, -ENXIO if nothing is there, or another negative errno with an explanation. */
int i2c_look(const char *device, int address, struct why *why);
