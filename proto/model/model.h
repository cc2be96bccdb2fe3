/* A simulated display module. It decodes command and data bytes, checks the datasheets' rules, and
 * says what the panel shows. It shares no table with the driver, so that each checks the other. It
 * holds no pointer, so that tests can keep one in shared memory. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "proto/base/clock.h"

enum { MODEL_COLUMNS = 132, MODEL_PAGES = 16 };

enum model_pin { MODEL_VDD, MODEL_VCC, MODEL_RESET };

/* How a module is built. Width and height are in the chip's columns and rows. */
struct model_module {
    char chip[12]; /* "ssd1306", "sh1106" and so on. */
    int width, height;
    int first_column; /* In RAM, with the segment remap on. */
    int com_pins;     /* The argument of DA that suits its wiring. */
    bool external;    /* VCC comes from outside. */
    bool vcc_switch, vdd_switch;
};

/* What a reset restores. */
struct model_state {
    bool on, inverse, all_on, scrolling, locked, remap, com_reversed, modifying;
    uint8_t mode, page, column, start_column, start_line, saved_column;
    uint8_t left, right, top, bottom;
    uint8_t pending[8], pending_count;
    uint8_t registers[256]; /* The argument of each one-argument command, by opcode. */
};

struct model {
    struct model_module module;
    int chip;
    struct model_state state;
    bool vdd, vcc, in_reset;
    usec_t vcc_changed;
    uint8_t ram[MODEL_PAGES][MODEL_COLUMNS];
    bool written[MODEL_PAGES][MODEL_COLUMNS]; /* Since the power came. */
    uint32_t garbage;
    unsigned blinks;    /* Times that the display went from on to off. */
    char violation[80]; /* The first rule that was broken, or empty. */
};

/* A supply that has a switch starts off. The others count as on and stable. */
void model_init(struct model *model, const struct model_module *module);

void model_write(struct model *model, bool is_data, const uint8_t *bytes, size_t length,
                 usec_t now);
uint8_t model_status(const struct model *model);

/* `on` is a supply switched on, or reset asserted. */
void model_set_pin(struct model *model, enum model_pin pin, bool on, usec_t now);

/* Records `rule` as the violation if `broken` is true and there is none yet. */
void model_forbid(struct model *model, bool broken, const char *rule);

/* Faults, for tests. Noise is command bytes that never count as a violation. */
void model_noise(struct model *model, const uint8_t *bytes, size_t length);
void model_scramble(struct model *model);
void model_lose_power(struct model *model);

bool model_is_lit(const struct model *model);

/* Fills width x height bytes, row by row, with 0 or 1. False if the picture is jumbled. */
bool model_look(const struct model *model, uint8_t *pixels);
