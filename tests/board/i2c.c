/* /dev/i2c-N. The module is on one bus, and any other is empty. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "tests/board/board.h"

enum { MESSAGE_MOST = 8192, CONTROL_ONE_BYTE = 0x80, CONTROL_DATA = 0x40 };

static const unsigned long functions[] = {
    [ADAPTER_PLAIN] = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL,
    [ADAPTER_SMBUS_BLOCKS] = I2C_FUNC_SMBUS_EMUL,
    [ADAPTER_SMBUS_BYTES] = I2C_FUNC_SMBUS_QUICK | I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA,
};

/* Nine clocks for each byte and for the address, and one each for start and stop. */
static void spend(struct board *board, size_t length)
{
    board_spend(board, 9 * (length + 1) + 2);
}

static bool is_panel(const struct board *board, const struct device *device, int address)
{
    return board->bus == BUS_I2C && device->number == board->i2c_bus &&
           (address == board->address || address == board->also_address || board->any_address);
}

static bool is_expander(const struct board *board, const struct device *device, int address)
{
    return device->number == board->i2c_bus && address == board->expander_address;
}

static int call(struct board *board, const struct device *device, int address)
{
    bool there = is_panel(board, device, address) && board->plugged;

    board->touched |= (uint64_t)1 << device->number;
    model_forbid(&board->model, there && !board->model.vdd, "a signal while VDD is off");
    if (there && board->model.vdd && !board->model.in_reset && !board->bus_errno)
        return 0;
    board->refusals++;
    spend(board, 0);
    return board->bus_errno ? -board->bus_errno : -EREMOTEIO;
}

static int put(struct board *board, const struct device *device, int address, const uint8_t *bytes,
               size_t length)
{
    if (length > (size_t)board->longest_write)
        return -board->too_long_errno;
    if (!length && board->credulous)
        return 0;
    if (length && is_expander(board, device, address)) {
        board->expander_pins = bytes[length - 1];
        board->expander_writes += length;
        return 0;
    }

    int r = call(board, device, address);
    if (r < 0)
        return r;
    bool cut = board_cuts(board, &length);
    spend(board, length);
    if (length)
        board->in_data = bytes[0] & CONTROL_DATA;
    while (length > 1) {
        size_t run = bytes[0] & CONTROL_ONE_BYTE ? 1 : length - 1;

        board_deliver(board, bytes[0] & CONTROL_DATA, bytes + 1, run);
        bytes += 1 + run;
        length -= 1 + run;
    }
    return cut ? -EREMOTEIO : 0;
}

static int get(struct board *board, const struct device *device, int address, uint8_t *bytes,
               size_t length)
{
    if (board->cannot_read)
        return -EOPNOTSUPP;
    if (is_expander(board, device, address)) {
        if (board->failing_reads && board->failing_reads--)
            return -EIO;
        for (size_t i = 0; i < length; i++)
            bytes[i] = board->expander_pins & ~(board->reads++ % 2 ? board->expander_inputs : 0);
        return 0;
    }

    int r = call(board, device, address);
    if (r < 0)
        return r;
    spend(board, length);
    memset(bytes, board->status ? board->status : model_status(&board->model), length);
    for (size_t i = 0; board->in_data && i < length; i++)
        bytes[i] = board->model.ram[0][board->reads++ % MODEL_COLUMNS];
    return board->readable ? 0 : -EREMOTEIO;
}

static long i2c_write(struct board *board, struct device *device, const void *bytes, size_t length)
{
    length = MIN(length, MESSAGE_MOST);
    int r = board->adapter ? -EOPNOTSUPP : put(board, device, device->address, bytes, length);

    return r < 0 ? r : (long)length;
}

static long i2c_read(struct board *board, struct device *device, void *bytes, size_t length)
{
    int r = board->adapter ? -EOPNOTSUPP : get(board, device, device->address, bytes, length);

    return r < 0 ? r : (long)length;
}

static int combined(struct board *board, const struct device *device,
                    const struct i2c_rdwr_ioctl_data *list)
{
    int r = board->adapter ? -EOPNOTSUPP : 0;

    for (const struct i2c_msg *m = list->msgs; m < list->msgs + list->nmsgs && r == 0; m++)
        r = m->flags & I2C_M_RD ? get(board, device, m->addr, m->buf, m->len)
                                : put(board, device, m->addr, m->buf, m->len);
    return r < 0 ? r : (int)list->nmsgs;
}

/* Bytes on the wire after the address, or a negative errno. */
static int smbus_length(const struct board *board, const struct i2c_smbus_ioctl_data *smbus)
{
    switch (smbus->size) {
    case I2C_SMBUS_QUICK:
        return 0;
    case I2C_SMBUS_BYTE:
        return 1;
    case I2C_SMBUS_BYTE_DATA:
        return 2;
    case I2C_SMBUS_I2C_BLOCK_DATA:
        if (smbus->read_write == I2C_SMBUS_READ || board->adapter == ADAPTER_SMBUS_BYTES)
            return -EOPNOTSUPP;
        return smbus->data->block[0] > I2C_SMBUS_BLOCK_MAX ? -EINVAL : 1 + smbus->data->block[0];
    default:
        return -EOPNOTSUPP;
    }
}

static int smbus_transfer(struct board *board, const struct device *device,
                          const struct i2c_smbus_ioctl_data *smbus)
{
    uint8_t bytes[1 + I2C_SMBUS_BLOCK_MAX] = {smbus->command};
    int length = smbus_length(board, smbus);

    if (length < 0)
        return length;
    if (smbus->read_write == I2C_SMBUS_READ && length) {
        int r = length == 2 ? put(board, device, device->address, bytes, 1) : 0;
        return r < 0 ? r : get(board, device, device->address, &smbus->data->byte, 1);
    }
    if (length > 1)
        memcpy(bytes + 1, smbus->data->block + (smbus->size != I2C_SMBUS_BYTE_DATA), length - 1);
    return put(board, device, device->address, bytes, length);
}

static long i2c_ioctl(struct board *board, struct device *device, unsigned request, void *argument)
{
    switch (request) {
    case I2C_FUNCS:
        *(unsigned long *)argument = functions[board->adapter];
        return 0;
    case I2C_SLAVE:
        if (board->kernel_driver && is_panel(board, device, (uintptr_t)argument))
            return -EBUSY;
        device->address = (uintptr_t)argument;
        return 0;
    case I2C_RDWR:
        return combined(board, device, argument);
    case I2C_SMBUS:
        return smbus_transfer(board, device, argument);
    default:
        return -ENOTTY;
    }
}

const struct device_ops i2c_device = {.ioctl = i2c_ioctl, .read = i2c_read, .write = i2c_write};
