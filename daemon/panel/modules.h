/* The controller chips, and the modules that are built with them. docs/hardware.md has the
 * errata. */
#pragma once

#include <stdint.h>

#include "proto/base/buffer.h"

enum family { FAMILY_UNKNOWN, FAMILY_SOLOMON, FAMILY_SINO };

struct bytes {
    uint8_t length;
    uint8_t at[19];
};

struct chip {
    const char *name;
    enum family family;
    int columns, pages;
    bool has_iref;
    bool sideways; /* COM lines are columns: no commands DA and 40; upright with A0, C0. */
    struct bytes unlock;
    struct bytes effects_off; /* Turns off scrolling and other effects that we never use. */
    struct bytes pump_on, pump_off;
    struct bytes pump_voltage;
};

/* The registers that set how hard the panel is driven. */
struct drive {
    int contrast, clock, precharge, vcomh;
};

struct module {
    const char *name;
    const struct chip *chip;
    int width, height; /* In the chip's columns and rows. */
    int column_offset;
    int com_pins;
    int spi_hz;
    struct drive internal, external; /* For each supply. If `external` is zero, use `internal`. */
    int iref;                        /* The argument of AD plus IREF_SET, or 0 to send none. */
    int display_offset;
    int rotate; /* What makes it upright. */
};

enum { IREF_SET = 0x100 };

/* Finds a module by CHIP-WIDTHxHEIGHT or part number, in any case. NULL if unknown. Sets `name` to
 * the proper spelling, and `buses` to a bit for each enum bus_kind that the module has pins for. */
const struct module *module_find(const char *typed, const char **name, unsigned *buses);
void module_list(struct buffer *out);

/* The chip that a status byte suggests. It is only a guess, as different chips give the same
 * byte. */
struct guess {
    enum family family;
    const char *model; /* NULL if the byte says nothing. */
    const char *other; /* One that gives the same byte, or NULL. */
};
struct guess module_guess(int status);
