/* A single-board computer with one module on it. It lives in a file that the test and every program
 * under test map, so it outlives a killed daemon. tests/e2e/board.py explains the settings. */
#pragma once

#include <pthread.h>
#include <sys/types.h>

#include "daemon/panel/bus/bus.h"

enum { CHIP_LINES = 32, BOARD_LINES = 2 * CHIP_LINES, PER_MILLION = 1000000 };

/* The data lines straddle the two GPIO chips. */
enum {
    LINE_CS = 5,
    LINE_WR,
    LINE_RD,
    LINE_DC,
    LINE_RESET,
    LINE_VCC,
    LINE_VDD,
    LINE_BUTTON,
    LINE_D0 = 28,
};

#define LINE(number) ((uint64_t)1 << (number))

enum adapter { ADAPTER_PLAIN, ADAPTER_SMBUS_BLOCKS, ADAPTER_SMBUS_BYTES };

struct holder {
    pid_t pid;
    char name[32];
};

struct board {
    pthread_mutex_t lock;
    struct model model;

    int bus, address, adapter, longest_write, too_long_errno, spi_buffer, spi_hz_limit, pace_hz;
    bool reset_wired, switches_inverted, readable, nine_bit, kernel_driver, no_interrupts;
    int node_group, i2c_bus, dc_line, reset_line, status, also_address;
    bool credulous, any_address;
    int allwinner_main; /* The number of that GPIO chip, or -1 on other boards. */
    uint64_t touched, driven;

    /* A PCF8574A. `expander_inputs` are pins that something else pulls low on every other read. */
    int expander_address, expander_pins, expander_inputs, expander_writes, failing_reads;
    bool cannot_read;
    int folder_fsync_errno;

    bool plugged;
    int open_errno, bus_errno, gpio_errno, stall_us;
    int cut_in, cut_rate, brown_out_rate;
    unsigned seed;

    int64_t clocks, transfers, bytes, longest, refusals, cuts, brown_outs, resets, changes;

    bool in_data; /* By the last control byte. A read then gives RAM. */
    unsigned reads;
    bool watching;
    uint8_t seen[MODEL_PAGES * 8 * MODEL_COLUMNS];

    int spi_mode, spi_bits, spi_hz;
    uint64_t levels, pulled_up;
    struct holder holders[BOARD_LINES];
};

/* As tests/e2e/board.py writes it to a line's FIFO. */
struct board_edge {
    uint64_t nanoseconds, level;
};

/* What a descriptor stands for. Its calls run with the board locked, and return negative errnos. */
struct device {
    const struct device_ops *ops; /* NULL for an ordinary descriptor. */
    int fd;
    int number;  /* Of the bus or chip. */
    int address; /* On I2C. */
    int count;   /* Of requested lines. */
    uint8_t lines[CHIP_LINES];
    bool is_output, second_abi;
};

struct device_ops {
    long (*ioctl)(struct board *board, struct device *device, unsigned request, void *argument);
    long (*read)(struct board *board, struct device *device, void *bytes, size_t length);
    long (*write)(struct board *board, struct device *device, const void *bytes, size_t length);
    void (*close)(struct board *board, struct device *device);
};

extern const struct device_ops i2c_device, spi_device, gpio_device;

/* Gives a line request its descriptor, from which each edge can be read as a byte. */
int device_add_request(const struct device *request);
long device_read_edge(const struct device *request, struct board_edge *edge);

struct board *board_map(const char *folder);
void board_unmap(struct board *board);
void board_lock(struct board *board);
void board_unlock(struct board *board);

/* Counts a transfer and takes its time, during which the board is unlocked. */
void board_spend(struct board *board, int clocks);

/* Whether this transfer is to be cut short; if so, shortens `length`. */
bool board_cuts(struct board *board, size_t *length);

void board_deliver(struct board *board, bool is_data, const uint8_t *bytes, size_t length);
void board_drive(struct board *board, uint64_t lines, uint64_t levels);
void board_watch(struct board *board);
