/* Facts about the machine from its device tree. */
#pragma once

#include <stdbool.h>

/* Whether a property has a string that fits a pattern. Both are shell patterns, and the property
 * is a path from the top of the tree. */
bool machine_has(const char *property, const char *pattern);

static inline bool machine_has_tree(void)
{
    return machine_has("compatible", "*");
}

#define RASPBERRY_PI "raspberrypi,*"

/* The clock of an I2C bus in hertz, or 0 if the tree does not say. */
unsigned long machine_i2c_clock(int bus);
