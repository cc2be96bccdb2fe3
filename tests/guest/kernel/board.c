/* The guest's hardware: an I2C adapter with a panel, another with two panels behind a PCA9548, an
 * SPI controller and a temperature sensor. Every transfer and every level set on a GPIO line goes
 * to QEMU's debug port at once, so the host's trace is in order and lasts to the end of a shutdown.
 * The module cannot be unloaded. */
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/hwmon.h>
#include <linux/i2c.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sched/signal.h>
#include <linux/spi/spi.h>
#include <linux/tracepoint.h>

enum { DEBUG_PORT = 0xE9, PANEL_ADDRESS = 0x3C, MUX_ADDRESS = 0x70 };

struct wire {
    const char *name;
    bool unplugged;    /* No transfer arrives. */
    bool stuck;        /* The next transfer lasts until its caller is killed. */
    unsigned glitches; /* So many transfers break off half way. */
};

static struct wire i2c = {"i2c"}, spi = {"spi"};
module_param_named(i2c_unplugged, i2c.unplugged, bool, 0644);
module_param_named(i2c_stuck, i2c.stuck, bool, 0644);
module_param_named(i2c_glitches, i2c.glitches, uint, 0644);
module_param_named(spi_glitches, spi.glitches, uint, 0644);

static DEFINE_SPINLOCK(trace_lock);

/* One line: microseconds, the source, and the bytes in hex. */
static void record(const char *source, const u8 *bytes, size_t length)
{
    unsigned long flags;
    char text[40];

    spin_lock_irqsave(&trace_lock, flags);
    outsb(DEBUG_PORT, text, sprintf(text, "%lld %s ", ktime_to_us(ktime_get()), source));
    for (size_t i = 0; i < length; i++)
        outsb(DEBUG_PORT, text, sprintf(text, "%02x", bytes[i]));
    outb('\n', DEBUG_PORT);
    spin_unlock_irqrestore(&trace_lock, flags);
}

static int deliver(struct wire *wire, const u8 *bytes, size_t length)
{
    if (wire->stuck) {
        wire->stuck = false;
        while (!fatal_signal_pending(current))
            schedule_timeout_killable(HZ);
        return -EINTR;
    }
    if (wire->unplugged)
        return -EREMOTEIO;
    if (wire->glitches) {
        wire->glitches--;
        record(wire->name, bytes, length / 2);
        return -EIO;
    }
    record(wire->name, bytes, length);
    return 0;
}

/* Like many modules, this panel cannot be read. */
static int i2c_carry(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
    for (struct i2c_msg *message = messages; message < messages + count; message++) {
        bool heard = message->addr == PANEL_ADDRESS && !(message->flags & I2C_M_RD);
        int r = heard ? deliver(&i2c, message->buf, message->len) : -ENXIO;

        if (r < 0)
            return r;
    }
    return count;
}

static struct wire behind_mux[] = {{"mux0"}, {"mux1"}};
static u8 open_channels; /* The mux's one register. */

/* Every panel whose channel is open hears the message. */
static int pass_mux(struct i2c_msg *message)
{
    bool is_read = message->flags & I2C_M_RD;
    int r = -ENXIO;

    if (message->addr == MUX_ADDRESS && message->len == 1) {
        *(is_read ? message->buf : &open_channels) = is_read ? open_channels : *message->buf;
        return 0;
    }
    for (int channel = 0; channel < ARRAY_SIZE(behind_mux); channel++)
        if (message->addr == PANEL_ADDRESS && !is_read && open_channels & BIT(channel))
            r = deliver(&behind_mux[channel], message->buf, message->len);
    return r;
}

static int mux_carry(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
    for (struct i2c_msg *message = messages; message < messages + count; message++) {
        int r = pass_mux(message);

        if (r < 0)
            return r;
    }
    return count;
}

static u32 i2c_abilities(struct i2c_adapter *adapter)
{
    return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static int add_i2c(void)
{
    static const struct i2c_algorithm algorithms[] = {
        {.master_xfer = i2c_carry, .functionality = i2c_abilities},
        {.master_xfer = mux_carry, .functionality = i2c_abilities},
    };
    static struct i2c_adapter adapters[] = {
        {.owner = THIS_MODULE, .name = "board", .nr = 1, .algo = &algorithms[0]},
        {.owner = THIS_MODULE, .name = "board with a mux", .nr = 2, .algo = &algorithms[1]},
    };

    return i2c_add_numbered_adapter(&adapters[0]) ?: i2c_add_numbered_adapter(&adapters[1]);
}

static int spi_carry(struct spi_controller *controller, struct spi_device *device,
                     struct spi_transfer *transfer)
{
    return deliver(&spi, transfer->tx_buf, transfer->len);
}

static int add_spi(struct device *parent)
{
    /* spidev binds only to the parts that it lists, and this is one. */
    struct spi_board_info panel = {.modalias = "dh2228fv", .max_speed_hz = 10000000};
    struct spi_controller *controller = spi_alloc_master(parent, 0);

    if (!controller)
        return -ENOMEM;
    controller->bus_num = 0;
    controller->num_chipselect = 1;
    controller->transfer_one = spi_carry;
    return spi_register_controller(controller) ?: spi_new_device(controller, &panel) ? 0 : -ENODEV;
}

static void on_gpio_value(void *unused, unsigned number, int is_read, int level)
{
    u8 offset = number - gpiod_to_chip(gpio_to_desc(number))->base;

    if (!is_read)
        record("gpio", (u8[]){offset, level}, 2);
}

/* The tracepoint is not exported, so it has to be found by name. */
static void watch_gpio(struct tracepoint *point, void *result)
{
    if (strcmp(point->name, "gpio_value") == 0)
        *(int *)result = tracepoint_probe_register(point, on_gpio_value, NULL);
}

static ssize_t temp1_input_show(struct device *device, struct device_attribute *file, char *text)
{
    return sysfs_emit(text, "47500\n");
}

static DEVICE_ATTR_RO(temp1_input);
static struct attribute *sensor_attrs[] = {&dev_attr_temp1_input.attr, NULL};
ATTRIBUTE_GROUPS(sensor);

static int add_sensor(struct device *parent)
{
    return PTR_ERR_OR_ZERO(
        hwmon_device_register_with_groups(parent, "cpu_thermal", NULL, sensor_groups));
}

static int __init board_init(void)
{
    struct platform_device *board = platform_device_register_simple("board", -1, NULL, 0);
    int watching = -ENOENT;

    if (IS_ERR(board))
        return PTR_ERR(board);
    for_each_kernel_tracepoint(watch_gpio, &watching);
    return watching ?: add_i2c() ?: add_spi(&board->dev) ?: add_sensor(&board->dev);
}

module_init(board_init);
MODULE_LICENSE("Dual MIT/GPL");
