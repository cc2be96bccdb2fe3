#include "daemon/panel/bus/port.h"

#include <errno.h>
#include <stdlib.h>

#include "daemon/panel/bus/adapter.h"
#include "daemon/panel/bus/device.h"
#include "daemon/panel/bus/i2c.h"
#include "proto/base/alloc.h"

struct port {
    struct port_config config;
    char *adapter; /* Its name, if the configuration gives that for a device; else NULL. */
    struct device_lock lock;
    struct bus *bus;
    struct gpio *pins[PIN_COUNT]; /* All that are configured, or none. */
    bool on[PIN_COUNT];
    const struct line *failed; /* The line that could not be set. */
};

static bus_open_fn *const openers[] = {
    [BUS_I2C] = i2c_open,       [BUS_SPI] = spi_open,       [BUS_SPI3] = spi3_open,
    [BUS_8080] = parallel_open, [BUS_6800] = parallel_open, [BUS_SIM] = sim_open,
};

struct port *port_new(const struct port_config *config)
{
    struct port *port = xcalloc(1, sizeof *port);

    port->config = *config;
    if (config->bus.device[0] && config->bus.device[0] != '/')
        port->adapter = xstrdup(config->bus.device);
    return port;
}

static void close_bus(struct port *port)
{
    if (port->bus)
        port->bus->ops->close(port->bus);
    port->bus = NULL;
}

static void close_pins(struct port *port)
{
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        gpio_close(port->pins[pin]);
        port->pins[pin] = NULL;
    }
    port->failed = NULL;
}

void port_free(struct port *port)
{
    close_bus(port);
    close_pins(port);
    device_unlock(&port->lock);
    free(port->adapter);
    free(port);
}

/* This is done at each attempt, because a bridge may get a new number when it is replugged. */
static int find_adapter(struct port *port, struct why *why)
{
    struct adapter adapter;
    int r = adapter_named(port->adapter, &adapter, why);

    if (r == 0)
        snprintf(port->config.bus.device, sizeof port->config.bus.device, "%s", adapter.device);
    return r;
}

int port_claim(struct port *port, struct why *why)
{
    const struct bus_config *bus = &port->config.bus;
    int r = port->adapter ? find_adapter(port, why) : 0;

    if (r < 0)
        return r;
    if (!bus->device[0] || device_lock_is_current(&port->lock, bus->device))
        return 0;
    return device_lock(&port->lock, bus->device, bus->kind == BUS_I2C ? bus->address : 0, why);
}

/* A killed daemon may have left the panel lit, so a line is read before it is driven: any fixed
 * first level could switch a supply in the wrong order. */
static int open_pin(struct port *port, enum pin pin, struct why *why)
{
    const struct line *line = &port->config.pins[pin];
    struct gpio *probe;
    int r = gpio_open(line, 1, GPIO_AS_IS, 0, &probe, why);

    if (r < 0)
        return r;
    int level = gpio_get(probe);
    gpio_close(probe);
    if (level < 0)
        return why_set(why, level, "cannot read GPIO line %s: %s", line->name, strerror(-level));
    port->on[pin] = level != line->active_low;
    return gpio_open(line, 1, GPIO_OUTPUT, level, &port->pins[pin], why);
}

static int open_pins(struct port *port, struct why *why)
{
    int r = 0;

    if (port->failed)
        close_pins(port);
    for (int pin = 0; pin < PIN_COUNT && r == 0; pin++)
        if (port->config.pins[pin].name[0] && !port->pins[pin])
            r = open_pin(port, pin, why);
    if (r < 0)
        close_pins(port);
    return r;
}

int port_open(struct port *port, struct why *why)
{
    close_bus(port);

    int claimed = port_claim(port, why);
    if (claimed == -EBUSY)
        return claimed;

    /* Even with the bus gone, the supplies can be switched off. */
    int r = open_pins(port, why);
    if (r < 0 || claimed < 0)
        return r < 0 ? r : claimed;
    bool parked = port_logic_is_off(port);
    return openers[port->config.bus.kind](&port->config.bus, parked, &port->bus, why);
}

bool port_has(const struct port *port, enum pin pin)
{
    return port->pins[pin];
}

bool port_is_on(const struct port *port, enum pin pin)
{
    return port->pins[pin] && port->on[pin];
}

int port_set(struct port *port, enum pin pin, bool on)
{
    const struct line *line = &port->config.pins[pin];
    int r = port->pins[pin] ? gpio_set(port->pins[pin], on != line->active_low) : 0;

    if (r < 0)
        port->failed = line;
    else
        port->on[pin] = on;
    return r;
}

ssize_t port_write(struct port *port, bool is_data, const uint8_t *bytes, size_t length)
{
    return port->bus ? port->bus->ops->write(port->bus, is_data, bytes, length) : -ENODEV;
}

int port_read_status(struct port *port)
{
    if (!port->bus || !port->bus->ops->read_status)
        return -EOPNOTSUPP;
    return port->bus->ops->read_status(port->bus);
}

int port_park(struct port *port, bool parked)
{
    return port->bus && port->bus->ops->park ? port->bus->ops->park(port->bus, parked) : 0;
}

struct bus_cost port_cost(const struct port *port)
{
    return port->bus->cost;
}

void port_explain(const struct port *port, int result, struct why *why)
{
    const struct bus_config *bus = &port->config.bus;
    const char *cause = strerror(-result);

    if (port->failed)
        why_set(why, 0, "cannot drive GPIO line %s: %s", port->failed->name, cause);
    else if (bus->kind != BUS_I2C)
        why_set(why, 0, "cannot write to %s: %s; the kernel log may say why",
                bus->device[0] ? bus->device : "the parallel bus", cause);
    else
        i2c_explain(bus->device, bus->address, result, why);
}

usec_t port_now(const struct port *port UNUSED)
{
    return clock_now();
}

void port_pause(struct port *port UNUSED, usec_t duration)
{
    struct timespec left = clock_timespec(duration);

    while (nanosleep(&left, &left) < 0 && errno == EINTR)
        continue;
}
