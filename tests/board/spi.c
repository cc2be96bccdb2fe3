/* /dev/spidevN.M. The module sees only a stream of bits, whatever the word size. */
#include <errno.h>
#include <linux/spi/spidev.h>

#include "tests/board/board.h"

static bool has_words_of(const struct board *board, int bits)
{
    return bits == 8 || (bits == 9 && board->nine_bit);
}

static void latch(struct board *board, unsigned word)
{
    if (board->bus == BUS_SPI)
        board_deliver(board, board->levels & LINE(LINE_DC), &(uint8_t){word}, 1);
    else if (board->bus == BUS_SPI3)
        board_deliver(board, word >> 8 & 1, &(uint8_t){word}, 1);
}

static void shift_out(struct board *board, const void *words, size_t count, int bits)
{
    int wanted = board->bus == BUS_SPI3 ? 9 : 8, held = 0;
    bool watching = board->watching;
    unsigned stream = 0;

    board->watching = false; /* Once a transfer is enough, as on I2C. */
    for (size_t i = 0; i < count; i++) {
        unsigned word = bits == 8 ? ((const uint8_t *)words)[i] : ((const uint16_t *)words)[i];

        stream = stream << bits | (word & 0x1FF);
        for (held += bits; held >= wanted; held -= wanted)
            latch(board, stream >> (held - wanted));
    }
    board->watching = watching;
    if (watching)
        board_watch(board);
}

static long transfer(struct board *board, const void *words, size_t length, int bits, int hz)
{
    bits = bits ? bits : board->spi_bits;
    if (length > (size_t)board->spi_buffer)
        return -EMSGSIZE;
    if (!has_words_of(board, bits))
        return -EINVAL;
    if (board->bus_errno) {
        board->refusals++;
        return -board->bus_errno;
    }

    size_t count = bits == 8 ? length : length / 2;
    bool cut = board_cuts(board, &count);
    model_forbid(&board->model, (hz ? hz : board->spi_hz) > board->spi_hz_limit,
                 "an SPI clock above the module's limit");
    model_forbid(&board->model, board->spi_mode != SPI_MODE_0 && board->spi_mode != SPI_MODE_3,
                 "an SPI mode that samples on the falling edge");
    board_spend(board, count * bits);
    shift_out(board, words, count, bits);
    model_forbid(&board->model, !cut && board->bus == BUS_SPI3 && count * bits % 9,
                 "a transfer that ends inside a word");
    return cut ? -EIO : (long)length;
}

static long spi_write(struct board *board, struct device *device UNUSED, const void *bytes,
                      size_t length)
{
    return transfer(board, bytes, length, 0, 0);
}

static long message(struct board *board, const struct spi_ioc_transfer *one)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel takes it.
    const void *words = (const void *)(uintptr_t)one->tx_buf;

    return transfer(board, words, one->len, one->bits_per_word, one->speed_hz);
}

static long spi_ioctl(struct board *board, struct device *device UNUSED, unsigned request,
                      void *argument)
{
    uint8_t *byte = argument;
    uint32_t *word = argument;

    switch (request) {
    case SPI_IOC_MESSAGE(1):
        return message(board, argument);
    case SPI_IOC_RD_MODE:
        *byte = board->spi_mode;
        return 0;
    case SPI_IOC_WR_MODE:
        board->spi_mode = *byte;
        return 0;
    case SPI_IOC_RD_BITS_PER_WORD:
        *byte = board->spi_bits;
        return 0;
    case SPI_IOC_WR_BITS_PER_WORD:
        if (!has_words_of(board, *byte))
            return -EINVAL;
        board->spi_bits = *byte;
        return 0;
    case SPI_IOC_RD_MAX_SPEED_HZ:
        *word = board->spi_hz;
        return 0;
    case SPI_IOC_WR_MAX_SPEED_HZ:
        board->spi_hz = *word;
        return 0;
    default:
        return -ENOTTY;
    }
}

const struct device_ops spi_device = {.ioctl = spi_ioctl, .write = spi_write};
