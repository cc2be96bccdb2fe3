/* What --probe and the port need of an I2C bus, beyond struct bus. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "daemon/base/why.h"

enum { I2C_MUTE = 0x100 }; /* Something acknowledges, but cannot be read. */

/* Reads up to `size` bytes, and writes nothing. Returns how many: 0 if no read succeeds. */
size_t i2c_read_only(const char *device, int address, uint8_t *bytes, size_t size);

/* Writes the control byte 00, and reads. Returns the status byte, I2C_MUTE, -ENXIO if nothing is
 * there, or another negative errno with an explanation. */
int i2c_ask_status(const char *device, int address, struct why *why);

/* Writes this byte alone, if it can. */
void i2c_write_byte(const char *device, int address, uint8_t byte);

/* Explains a failed transfer, and how to fix it. */
void i2c_explain(const char *device, int address, int result, struct why *why);
