#include "tests/board/control.h"

#include <errno.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <unistd.h>

#define NAMED(name, member)                                                                        \
#name, offsetof(struct board, member), sizeof(((struct board *)0)->member)
#define OWN(member) NAMED(member, member)

static const struct number {
    const char *name;
    size_t offset, size;
} numbers[] = {
    {OWN(bus)},
    {OWN(address)},
    {OWN(adapter)},
    {OWN(longest_write)},
    {OWN(too_long_errno)},
    {OWN(spi_buffer)},
    {OWN(spi_hz_limit)},
    {OWN(pace_hz)},
    {OWN(reset_wired)},
    {OWN(switches_inverted)},
    {OWN(readable)},
    {OWN(nine_bit)},
    {OWN(kernel_driver)},
    {OWN(no_interrupts)},
    {OWN(allwinner_main)},
    {OWN(node_group)},
    {OWN(i2c_bus)},
    {OWN(dc_line)},
    {OWN(reset_line)},
    {OWN(status)},
    {OWN(credulous)},
    {OWN(any_address)},
    {OWN(also_address)},
    {OWN(touched)},
    {OWN(driven)},
    {OWN(expander_address)},
    {OWN(expander_pins)},
    {OWN(expander_inputs)},
    {OWN(expander_writes)},
    {OWN(failing_reads)},
    {OWN(cannot_read)},
    {OWN(folder_fsync_errno)},
    {OWN(in_data)},
    {OWN(plugged)},
    {OWN(open_errno)},
    {OWN(bus_errno)},
    {OWN(gpio_errno)},
    {OWN(stall_us)},
    {OWN(cut_in)},
    {OWN(cut_rate)},
    {OWN(brown_out_rate)},
    {OWN(seed)},
    {OWN(clocks)},
    {OWN(transfers)},
    {OWN(bytes)},
    {OWN(longest)},
    {OWN(refusals)},
    {OWN(cuts)},
    {OWN(brown_outs)},
    {OWN(resets)},
    {OWN(changes)},
    {OWN(watching)},
    {OWN(spi_bits)},
    {OWN(levels)},
    {OWN(pulled_up)},
    {NAMED(on, model.state.on)},
    {NAMED(start_line, model.state.start_line)},
    {NAMED(vcc, model.vcc)},
    {NAMED(vdd, model.vdd)},
    {NAMED(blinks, model.blinks)},
};

void board_init(struct board *board, const char *chip, int width, int height, int first_column,
                int com_pins, bool external, bool vcc_switch, bool vdd_switch)
{
    struct model_module module = {"",       width,    height,     first_column,
                                  com_pins, external, vcc_switch, vdd_switch};
    pthread_mutexattr_t shared;

    /* The SPI settings are as another program might have left them. */
    *board = (struct board){
        .address = 0x3C,
        .i2c_bus = 1,
        .allwinner_main = -1,
        .dc_line = LINE_DC,
        .reset_line = LINE_RESET,
        .longest_write = 8192,
        .too_long_errno = EOPNOTSUPP,
        .spi_buffer = 4096,
        .spi_mode = SPI_MODE_1,
        .spi_bits = 8,
        .spi_hz = 125000000,
        .readable = true,
        .plugged = true,
        .levels = LINE(LINE_BUTTON),
    };
    snprintf(module.chip, sizeof module.chip, "%s", chip);
    model_init(&board->model, &module);

    pthread_mutexattr_init(&shared);
    pthread_mutexattr_setpshared(&shared, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&shared, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&board->lock, &shared);
    pthread_mutexattr_destroy(&shared);
}

static int64_t load(const void *at, size_t size)
{
    return size == 1 ? *(const uint8_t *)at : size == 4 ? *(const int *)at : *(const int64_t *)at;
}

static void store(void *at, size_t size, int64_t value)
{
    if (size == 1)
        *(uint8_t *)at = value;
    else if (size == 4)
        *(int *)at = value;
    else
        *(int64_t *)at = value;
}

bool board_number(struct board *board, const char *name, int64_t *value, bool write)
{
    for (const struct number *number = numbers; number < numbers + COUNT(numbers); number++) {
        if (!streq(number->name, name))
            continue;
        if (write)
            store((char *)board + number->offset, number->size, *value);
        *value = load((char *)board + number->offset, number->size);
        return true;
    }
    return false;
}

struct model *board_model(struct board *board)
{
    return &board->model;
}

const char *board_breach(const struct board *board)
{
    return board->model.violation;
}

int board_register(const struct board *board, int opcode)
{
    return board->model.state.registers[opcode];
}

void board_fill_ram(struct board *board, const uint8_t *pattern, size_t length)
{
    for (size_t column = 0; column < MODEL_COLUMNS; column++)
        board->model.ram[0][column] = pattern[column % length];
}

const char *board_holder(struct board *board, int line, const char *name)
{
    struct holder *holder = &board->holders[line];

    if (name) {
        holder->pid = getpid();
        snprintf(holder->name, sizeof holder->name, "%s", name);
    }
    return holder->pid ? holder->name : "";
}
