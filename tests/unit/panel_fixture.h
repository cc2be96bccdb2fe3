/* A driver whose port leads to the controller model, on a clock that only the test moves. */
#pragma once

#include "tests/unit/unit.h"

#include "daemon/panel/driver.h"

enum {
    WIRE_VDD = 1 << PIN_VDD,
    WIRE_VCC = 1 << PIN_VCC,
    WIRE_RESET = 1 << PIN_RESET,
    ALL_WIRES = 7
};

struct port {
    struct model model;
    usec_t now;
    unsigned wires;
    bool on[PIN_COUNT];
    struct bus_cost cost;

    bool readable, unplugged, no_node;
    int cut_in, cut_percent; /* Of transfers, status reads included. */

    long clocks, transfers, data_bytes, opens, resets;
    unsigned opcodes[256]; /* How often each was sent as a command, and not as an argument. */
    void (*after_write)(void);
};

extern struct fixture {
    struct port port;
    struct setup setup;
    struct driver driver;
    struct wish wish;
    struct canvas canvas;
    int logged[8]; /* Lines, by level. */
    char last_line[256];
} fixture;

/* Every module's name, and one for each chip. Both end with NULL. */
extern const char *const all_modules[], *const all_chips[];

#define EACH(name, list) for (const char *const *(name) = (list); *(name); (name)++)

/* A module on I2C at 400 kHz that nobody has touched, and a wish for a blank, lit picture. The
 * fixture may be adjusted before the first step. */
void wire_up(const char *module, unsigned wires);
void use_external_supply(void);

/* Each changes the canvas and the wish. */
void wish_for_speckle(void);
void wish_for_some_change(void);

/* Steps once, and then lets time pass if the driver has nothing to do, but not beyond `limit`. */
void step(usec_t limit);
void run_for(usec_t duration);

/* Runs until the wish is met and no sweep is under way. */
void settle(void);

bool panel_is_right(void);
void assert_lawful(void);
void assert_shown(void);
