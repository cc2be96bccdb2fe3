/* A bus that leads to the simulated controller. It has the same costs as I2C. */
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/panel/bus/bus.h"
#include "proto/base/alloc.h"

struct sim {
    struct bus bus;
    struct model model;
};

static ssize_t sim_write(struct bus *bus, bool is_data, const uint8_t *bytes, size_t length)
{
    struct model *model = &((struct sim *)bus)->model;
    bool was_valid = !model->violation[0];

    length = MIN(length, (size_t)bus->cost.longest);
    model_write(model, is_data, bytes, length, clock_now());
    if (was_valid && model->violation[0])
        log_warning("a rule of the datasheet was broken on the simulated panel: %s",
                    model->violation);
    return length;
}

static int sim_read_status(struct bus *bus)
{
    return model_status(&((struct sim *)bus)->model);
}

static void sim_close(struct bus *bus)
{
    free(bus);
}

int sim_open(const struct bus_config *config, bool parked UNUSED, struct bus **bus,
             struct why *why UNUSED)
{
    static const struct bus_ops ops = {
        .write = sim_write, .read_status = sim_read_status, .close = sim_close};
    struct sim *sim = xcalloc(1, sizeof *sim);

    sim->bus = (struct bus){&ops, {.byte = 9, .transfer = 20, .longest = config->transfer}};
    model_init(&sim->model, &config->sim);
    *bus = &sim->bus;
    return 0;
}
