/* 4-wire SPI, where a GPIO line tells data from commands, and 3-wire, where a ninth bit does. */
#include <errno.h>
#include <linux/spi/spidev.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/panel/bus/bus.h"
#include "daemon/panel/bus/device.h"
#include "proto/base/alloc.h"

enum {
    WORDS_MOST = 2048, /* As 16-bit words they fill spidev's default buffer. */
    GROUP = 8,         /* Nine-bit words that pack into whole bytes. */
    NOP = 0xE3,
    CALLS_A_SECOND = 50000, /* An estimate, to count a system call in bus clocks. */
};

struct spi {
    struct bus bus;
    int fd;
    int hz;
    struct gpio *dc; /* NULL on three wires. */
    bool native;     /* The controller has 9-bit words. */
};

/* Speed and word size go with each transfer, as other programs can change the device's own. */
static int transfer(const struct spi *spi, const void *bytes, size_t length, int bits)
{
    struct spi_ioc_transfer one = {
        .tx_buf = (uintptr_t)bytes, .len = length, .speed_hz = spi->hz, .bits_per_word = bits};

    return ioctl(spi->fd, SPI_IOC_MESSAGE(1), &one) < 0 ? -errno : 0;
}

static int send_native(const struct spi *spi, bool is_data, const uint8_t *bytes, size_t length)
{
    uint16_t words[WORDS_MOST];

    for (size_t i = 0; i < length; i++)
        words[i] = is_data << 8 | bytes[i];
    return transfer(spi, words, 2 * length, 9);
}

/* Pads to whole groups with NOP; a zero word would move the column. Only the last transfer of a
 * write can need it, so it never falls between a command and its argument. */
static int send_packed(const struct spi *spi, bool is_data, const uint8_t *bytes, size_t length)
{
    uint8_t packed[WORDS_MOST / GROUP * 9];
    size_t size = 0;
    uint32_t bits = 0;
    int held = 0;

    for (size_t i = 0; i < length || i % GROUP; i++) {
        bits = bits << 9 | (i < length ? is_data << 8 | bytes[i] : NOP);
        for (held += 9; held >= 8; held -= 8)
            packed[size++] = bits >> (held - 8);
    }
    return transfer(spi, packed, size, 8);
}

static int send(struct spi *spi, bool is_data, const uint8_t *bytes, size_t length)
{
    if (spi->dc) {
        int r = gpio_set(spi->dc, is_data);
        return r < 0 ? r : transfer(spi, bytes, length, 8);
    }
    if (spi->native) {
        int r = send_native(spi, is_data, bytes, length);
        if (r != -EINVAL)
            return r;
        spi->native = false; /* Some drivers accept the word size and then refuse to use it. */
    }
    return send_packed(spi, is_data, bytes, length);
}

static int whole_groups(int length)
{
    return MAX(length / GROUP * GROUP, GROUP);
}

static ssize_t spi_write(struct bus *bus, bool is_data, const uint8_t *bytes, size_t length)
{
    for (length = MIN(length, (size_t)bus->cost.longest);; length = bus->cost.longest) {
        int r = send((struct spi *)bus, is_data, bytes, length);

        if (r != -EMSGSIZE || length <= GROUP)
            return r < 0 ? r : (ssize_t)length;
        bus->cost.longest = whole_groups(length / 2); /* spidev's bufsiz has been lowered. */
    }
}

static int spi_park(struct bus *bus, bool parked UNUSED)
{
    struct spi *spi = (struct spi *)bus;

    return spi->dc ? gpio_set(spi->dc, 0) : 0;
}

static void spi_close(struct bus *bus)
{
    struct spi *spi = (struct spi *)bus;

    gpio_close(spi->dc);
    close(spi->fd);
    free(spi);
}

static int attach(const struct bus_config *config, int word_bits, struct bus **bus, struct why *why)
{
    static const struct bus_ops ops = {.write = spi_write, .park = spi_park, .close = spi_close};
    int fd = device_open(config->device, why);

    if (fd < 0)
        return fd;
    if (ioctl(fd, SPI_IOC_WR_MODE, &(uint8_t){SPI_MODE_0}) < 0) {
        close(fd);
        return why_set(
            why, -ENOTTY,
            "%s is not an SPI device: set device to one such as /dev/spidev0.0, or change bus",
            config->device);
    }

    struct bus_cost cost = {word_bits, 4 * word_bits + config->spi_hz / CALLS_A_SECOND,
                            whole_groups(MIN(config->transfer, WORDS_MOST))};
    struct spi *spi = xcalloc(1, sizeof *spi);
    *spi = (struct spi){.bus = {&ops, cost}, .fd = fd, .hz = config->spi_hz};
    spi->native = word_bits == 9 && !config->pack_words &&
                  ioctl(fd, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){9}) == 0;
    *bus = &spi->bus;
    return 0;
}

int spi_open(const struct bus_config *config, bool parked UNUSED, struct bus **bus, struct why *why)
{
    struct gpio *dc;
    int r = gpio_open(&config->dc, 1, GPIO_OUTPUT, 0, &dc, why);

    if (r == 0)
        r = attach(config, 8, bus, why);
    if (r == 0)
        ((struct spi *)*bus)->dc = dc;
    else
        gpio_close(dc);
    return r;
}

int spi3_open(const struct bus_config *config, bool parked UNUSED, struct bus **bus,
              struct why *why)
{
    return attach(config, 9, bus, why);
}
