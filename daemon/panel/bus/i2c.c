#include "daemon/panel/bus/i2c.h"

#include <errno.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/panel/bus/adapter.h"
#include "daemon/panel/bus/bus.h"
#include "daemon/panel/bus/device.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

enum {
    CONTROL_COMMANDS = 0x00,
    CONTROL_DATA = 0x40,
    MESSAGE_MAX = 2048,
    READ_TRIES = 2,
};

struct i2c {
    struct bus bus;
    int fd;
    unsigned long functions;
};

static int smbus(int fd, int direction, int command, int size, union i2c_smbus_data *data)
{
    struct i2c_smbus_ioctl_data call = {direction, command, size, data};

    return ioctl(fd, I2C_SMBUS, &call) < 0 ? -errno : 0;
}

static int send_plain(struct i2c *i2c, uint8_t control, const uint8_t *bytes, size_t length)
{
    uint8_t message[1 + MESSAGE_MAX];

    message[0] = control;
    memcpy(message + 1, bytes, length);
    ssize_t sent = write(i2c->fd, message, length + 1);
    return sent < 0 ? -errno : (size_t)sent == length + 1 ? 0 : -EIO;
}

/* The "I2C block" write, since an SMBus block write would put a count on the wire. */
static int send_smbus(struct i2c *i2c, uint8_t control, const uint8_t *bytes, size_t length)
{
    union i2c_smbus_data data = {.byte = bytes[0]};

    if (!(i2c->functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
        return smbus(i2c->fd, I2C_SMBUS_WRITE, control, I2C_SMBUS_BYTE_DATA, &data);
    data.block[0] = length;
    memcpy(data.block + 1, bytes, length);
    return smbus(i2c->fd, I2C_SMBUS_WRITE, control, I2C_SMBUS_I2C_BLOCK_DATA, &data);
}

static ssize_t i2c_write(struct bus *bus, bool is_data, const uint8_t *bytes, size_t length)
{
    struct i2c *i2c = (struct i2c *)bus;
    uint8_t control = is_data ? CONTROL_DATA : CONTROL_COMMANDS;

    for (length = MIN(length, (size_t)bus->cost.longest);; length = bus->cost.longest) {
        int r = i2c->functions & I2C_FUNC_I2C ? send_plain(i2c, control, bytes, length)
                                              : send_smbus(i2c, control, bytes, length);

        /* An adapter does not tell its limit, but refuses a long write before sending any. */
        if ((r != -EOPNOTSUPP && r != -EINVAL) || length == 1)
            return r < 0 ? r : (ssize_t)length;
        bus->cost.longest = length * 3 / 4;
    }
}

/* Without the control byte, a read that follows pixels would return RAM. */
static int read_status(int fd)
{
    union i2c_smbus_data data = {0};
    int r = smbus(fd, I2C_SMBUS_READ, CONTROL_COMMANDS, I2C_SMBUS_BYTE_DATA, &data);

    return r < 0 ? r : data.byte;
}

static int i2c_read_status(struct bus *bus)
{
    return read_status(((struct i2c *)bus)->fd);
}

static void i2c_close(struct bus *bus)
{
    close(((struct i2c *)bus)->fd);
    free(bus);
}

static void get_driver_name(const char *device, int address, struct buffer *name)
{
    char *client = xasprintf("/sys/bus/i2c/devices/%d-%04x", adapter_at(device).number, address);
    char *link = xasprintf("%s/driver", client), *file = xasprintf("%s/name", client);
    char target[PATH_MAX];

    if (realpath(link, target))
        buffer_add_text(name, strrchr(target, '/') + 1);
    else if (file_read(file, 64, name) == 0)
        buffer_truncate(name, strcspn(buffer_text(name), "\n"));
    free(file);
    free(link);
    free(client);
}

/* Other chips have these addresses too: on a Jetson, the power controller. */
static int explain_kernel_driver(const char *device, int address, struct why *why)
{
    struct buffer name = {0};

    get_driver_name(device, address, &name);

    const char *driver = name.length ? name.data : "that is bound there";
    const char *advice = strstr(driver, "ssd130") || strstr(driver, "sh110")
                             ? "remove its device-tree overlay, or unbind it"
                         : name.length ? "that is not a panel, so leave it alone"
                                       : "it may not be a panel, so leave it alone";
    why_set(why, 0, "address 0x%02x on %s is held by the kernel driver %s: %s", address, device,
            driver, advice);
    buffer_free(&name);
    return -EBUSY;
}

/* Returns a descriptor that talks to the address. */
static int open_address(const char *device, int address, unsigned long *functions, struct why *why)
{
    int fd = device_open(device, why), r = fd;

    if (fd < 0)
        return fd;
    if (ioctl(fd, I2C_FUNCS, functions) < 0)
        r = why_set(why, -ENOTTY, "%s is not an I2C bus: check device and bus under [panel]",
                    device);
    else if (ioctl(fd, I2C_SLAVE, (unsigned long)address) < 0)
        r = explain_kernel_driver(device, address, why);
    if (r < 0)
        close(fd);
    return r;
}

static int longest_write(unsigned long functions)
{
    if (functions & I2C_FUNC_I2C)
        return MESSAGE_MAX;
    return functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK ? I2C_SMBUS_BLOCK_MAX : 1;
}

int i2c_open(const struct bus_config *config, bool parked UNUSED, struct bus **bus, struct why *why)
{
    static const struct bus_ops ops = {
        .write = i2c_write, .read_status = i2c_read_status, .close = i2c_close};
    unsigned long functions = 0;
    int fd = open_address(config->device, config->address, &functions, why);

    if (fd < 0)
        return fd;

    /* Nine clocks a byte. A transfer adds start, address, control byte and stop. */
    struct bus_cost cost = {9, 20, MIN(config->transfer, longest_write(functions))};
    struct i2c *i2c = xcalloc(1, sizeof *i2c);
    *i2c = (struct i2c){.bus = {&ops, cost}, .fd = fd, .functions = functions};
    *bus = &i2c->bus;
    return 0;
}

/* A USB bridge reports an empty address as a timeout. */
static bool may_be_stuck(const char *device, int result)
{
    struct adapter adapter = adapter_at(device);

    return result == -EBUSY || result == -EAGAIN ||
           (result == -ETIMEDOUT && !adapter_is_usb(&adapter));
}

void i2c_explain(const char *device, int address, int result, struct why *why)
{
    if (may_be_stuck(device, result))
        why_set(why, 0,
                "nothing answers at 0x%02x, or %s is stuck (%s): check the wiring and the address, "
                "then look for a short or a missing pull-up on SDA and SCL",
                address, device, strerror(-result));
    else
        why_set(why, 0,
                "nothing answers at 0x%02x on %s (%s): check the wiring and the address, or run "
                "oledd --probe",
                address, device, strerror(-result));
}

/* An empty write would prove nothing: some adapters report success without sending it. */
static int write_then_read_status(int fd, unsigned long functions)
{
    if (!(functions & I2C_FUNC_SMBUS_WRITE_BYTE))
        return read_status(fd);

    int r = smbus(fd, I2C_SMBUS_WRITE, CONTROL_COMMANDS, I2C_SMBUS_BYTE, NULL);
    if (r < 0)
        return r;
    r = read_status(fd);
    return r < 0 ? I2C_MUTE : r;
}

int i2c_ask_status(const char *device, int address, struct why *why)
{
    unsigned long functions = 0;
    int fd = open_address(device, address, &functions, why);

    if (fd < 0)
        return fd;

    int r = write_then_read_status(fd, functions);
    close(fd);
    if (r >= 0)
        return r;
    i2c_explain(device, address, r, why);
    return may_be_stuck(device, r) ? r : -ENXIO;
}

/* For an adapter that has no long reads. SMBus "receive byte" sends no command first. */
static size_t read_one_by_one(int fd, uint8_t *bytes, size_t size)
{
    union i2c_smbus_data data = {0};
    size_t count = 0;

    for (int failures = 0; count < size && failures < READ_TRIES;) {
        if (smbus(fd, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE, &data) < 0)
            failures++;
        else
            bytes[count++] = data.byte;
    }
    return count;
}

size_t i2c_read_only(const char *device, int address, uint8_t *bytes, size_t size)
{
    unsigned long functions;
    struct why unused;
    int fd = open_address(device, address, &functions, &unused);

    if (fd < 0)
        return 0;

    ssize_t got = read(fd, bytes, size);
    size_t count = got > 0 ? (size_t)got : read_one_by_one(fd, bytes, size);
    close(fd);
    return count;
}

void i2c_write_byte(const char *device, int address, uint8_t byte)
{
    unsigned long functions;
    struct why unused;
    int fd = open_address(device, address, &functions, &unused);

    if (fd < 0)
        return;
    if (smbus(fd, I2C_SMBUS_WRITE, byte, I2C_SMBUS_BYTE, NULL) < 0) /* Twice has the same effect. */
        smbus(fd, I2C_SMBUS_WRITE, byte, I2C_SMBUS_BYTE_DATA, &(union i2c_smbus_data){byte});
    close(fd);
}
