/* The 8-bit 8080 and 6800 interfaces, on GPIO lines. */
#include <stdlib.h>

#include "daemon/panel/bus/bus.h"
#include "proto/base/alloc.h"
#include "proto/base/clock.h"

enum { DC = 1 << 8, WR = 1 << 9, RD = 1 << 10 }; /* After the eight data lines. */

struct parallel {
    struct bus bus;
    struct gpio *cs; /* Separate, so that it can go high before the others change. */
    struct gpio *lines;
    unsigned idle;
    unsigned strobe; /* The byte is latched as this line goes back to idle. */
};

/* The slowest chip needs 600 ns for a cycle, and a fast machine could take less. */
static int set_and_hold(struct parallel *parallel, unsigned levels)
{
    int r = gpio_set(parallel->lines, levels);

    for (usec_t start = clock_now(); clock_now() - start < 2;)
        continue;
    return r;
}

static int strobe_bytes(struct parallel *parallel, unsigned rest, const uint8_t *bytes,
                        size_t length)
{
    int r = 0;

    for (size_t i = 0; i < length && r == 0; i++) {
        r = set_and_hold(parallel, (rest | bytes[i]) ^ parallel->strobe);
        if (r == 0)
            r = set_and_hold(parallel, rest | bytes[i]);
    }
    return r;
}

static ssize_t parallel_write(struct bus *bus, bool is_data, const uint8_t *bytes, size_t length)
{
    struct parallel *parallel = (struct parallel *)bus;
    unsigned rest = parallel->idle | (is_data ? DC : 0);
    int r = gpio_set(parallel->lines, rest);

    length = MIN(length, (size_t)bus->cost.longest);
    if (r == 0)
        r = gpio_set(parallel->cs, 0);
    if (r == 0)
        r = strobe_bytes(parallel, rest, bytes, length);

    int released = gpio_set(parallel->cs, 1);
    return r < 0 ? r : released < 0 ? released : (ssize_t)length;
}

static int parallel_park(struct bus *bus, bool parked)
{
    struct parallel *parallel = (struct parallel *)bus;
    int r = parked ? gpio_set(parallel->lines, 0) : gpio_set(parallel->cs, 1);

    if (r < 0)
        return r;
    return parked ? gpio_set(parallel->cs, 0) : gpio_set(parallel->lines, parallel->idle);
}

static void parallel_close(struct bus *bus)
{
    struct parallel *parallel = (struct parallel *)bus;

    gpio_close(parallel->lines);
    gpio_close(parallel->cs);
    free(parallel);
}

int parallel_open(const struct bus_config *config, bool parked, struct bus **bus, struct why *why)
{
    static const struct bus_ops ops = {
        .write = parallel_write, .park = parallel_park, .close = parallel_close};
    struct line lines[] = {[8] = config->dc, config->wr, config->rd};
    struct parallel *parallel = xcalloc(1, sizeof *parallel);

    memcpy(lines, config->data, sizeof config->data);
    parallel->bus = (struct bus){&ops, {.byte = 2, .transfer = 3, .longest = config->transfer}};
    parallel->idle = config->kind == BUS_8080 ? WR | RD : 0;
    parallel->strobe = config->kind == BUS_8080 ? WR : RD;

    /* CS# is optional, and so is the one of WR and RD that is not the strobe. */
    int r = gpio_open(&config->cs, 1, GPIO_OUTPUT, !parked, &parallel->cs, why);
    if (r == 0)
        r = gpio_open(lines, COUNT(lines), GPIO_OUTPUT, parked ? 0 : parallel->idle,
                      &parallel->lines, why);
    if (r == 0)
        *bus = &parallel->bus;
    else
        parallel_close(&parallel->bus);
    return r;
}
