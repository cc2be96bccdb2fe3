/* A way to get command and data bytes to a controller. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "daemon/panel/bus/gpio.h"
#include "proto/model/model.h"

enum bus_kind { BUS_I2C, BUS_SPI, BUS_SPI3, BUS_8080, BUS_6800, BUS_SIM };

struct bus_config {
    int kind;
    char device[256]; /* Empty for a bus with no device node. */
    int address;
    int spi_hz;
    int transfer;   /* The most bytes to put in one transfer. */
    int pack_words; /* Do not trust the SPI controller's 9-bit words. */
    struct line dc, cs, wr, rd, data[8];
    struct model_module sim;
};

/* What the planner needs to know, in bus clocks. */
struct bus_cost {
    int byte;
    int transfer; /* The extra cost of each transfer. */
    int longest;  /* Bytes in a transfer. */
};

struct bus {
    const struct bus_ops *ops;
    struct bus_cost cost;
};

/* Failures are negative errnos. */
struct bus_ops {
    /* Makes one transfer, and returns how many of the bytes it took. */
    ssize_t (*write)(struct bus *bus, bool is_data, const uint8_t *bytes, size_t length);
    /* Returns the status byte. NULL where the bus cannot read. */
    int (*read_status)(struct bus *bus);
    /* Sets all lines low while VDD is off, or restores them. NULL if the bus has no lines. */
    int (*park)(struct bus *bus, bool parked);
    void (*close)(struct bus *bus);
};

/* Each opens a bus without sending anything, with its lines low if `parked`. A failure sets
 * `why`. */
typedef int bus_open_fn(const struct bus_config *config, bool parked, struct bus **bus,
                        struct why *why);
bus_open_fn i2c_open, spi_open, spi3_open, parallel_open, sim_open;
