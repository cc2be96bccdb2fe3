#include "daemon/panel/probe/probe.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/panel/bus/device.h"
#include "daemon/panel/bus/gpio.h"
#include "daemon/panel/probe/machine.h"
#include "daemon/panel/probe/scan.h"
#include "proto/protocol.h"

enum { FAST_HZ = 400000 };

static void print_clock(const struct adapter *adapter, bool has_panel)
{
    unsigned long hz = machine_i2c_clock(adapter->number);

    if (hz)
        printf("  bus clock: %lu kHz\n", hz / 1000);
    else
        puts("  bus clock: not reported; it is usually 100 kHz");
    if (has_panel && hz < FAST_HZ)
        puts("  The panel can do 400 kHz. To raise the clock, set clock-frequency in the device "
             "tree;"
             "\n  on a Raspberry Pi, put dtparam=i2c_arm_baudrate=400000 in config.txt.");
}

static void print_guess(const struct adapter *adapter, const struct answer *answer,
                        struct buffer *lines)
{
    const struct guess *guess = &answer->guess;
    char *device = stable_bus_name(adapter);

    if (guess->model)
        printf("answers with status 0x%02x, so the guess is %s%s%s\n", answer->status, guess->model,
               guess->other ? ", or else " : "", guess->other ? guess->other : "");
    else
        puts("answers, with no hint of which chip it is, so " USUAL_MODEL " is only a guess");
    buffer_printf(lines, "\n[panel]\nmodel = %s\nbus = i2c\ndevice = %s\naddress = 0x%02x\n",
                  answer_model(answer), device, answer->address);
    free(device);
}

static void print_answers(const struct scanned_bus *bus, struct buffer *lines)
{
    size_t before = lines->length;

    for (const struct answer *each = bus->answers; each < bus->answers + ADDRESS_COUNT; each++) {
        printf("  0x%02x: ", each->address);
        if (each->is_doubtful)
            printf("reads as 0x%02x, so it may be a relay board and not a panel.\n"
                   "        If it is your panel, run oledd --setup, which asks first.\n",
                   each->status);
        else if (each->status >= 0)
            print_guess(&bus->adapter, each, lines);
        else
            puts(each->status == -ENXIO ? "nothing answers" : each->why.text);
    }
    print_clock(&bus->adapter, lines->length > before);
}

static void print_i2c(const struct scanned_bus *bus, struct buffer *lines)
{
    puts(bus->adapter.device);
    if (bus->adapter.name[0])
        printf("  name: %s\n", bus->adapter.name);
    if (bus->reserved)
        printf("  skipped: it is for %s. To look anyway: oledd --probe %d\n", bus->reserved,
               bus->adapter.number);
    else if (bus->answers_everywhere)
        puts("  ignored: every address seems to answer on this bus");
    else
        print_answers(bus, lines);
}

static void print_missing(const char *device)
{
    struct why why;

    device_explain(device, ENOENT, &why);
    puts(why.text);
}

static void print_spi(const char *device)
{
    struct why why;
    int fd = device_open(device, &why);

    printf("%s\n", device);
    if (fd < 0) {
        printf("  %s\n", why.text);
        return;
    }
    close(fd);
    printf("  A panel on SPI cannot answer. If one is here, set its model, bus = spi and\n"
           "  device = %s under [panel], and dc and reset under [gpio].\n",
           device);
}

static void print_chip(const char *description)
{
    puts(description);
}

static void print_spi_and_gpio(void)
{
    glob_t found = {0};

    if (glob("/dev/spidev*", 0, NULL, &found) != 0)
        print_missing("/dev/spidev0.0");
    for (size_t i = 0; i < found.gl_pathc; i++)
        print_spi(found.gl_pathv[i]);
    globfree(&found);
    gpio_each_chip(print_chip);
}

static void print_summary(const struct buffer *lines)
{
    if (!lines->length) {
        puts("\nNo panel answered on I2C. If yours has four pins, check VCC, GND, SDA and SCL.");
        return;
    }
    printf("\nA panel does not report its model or its size, so the model is a guess.\n"
           "Run oledd --setup to check it. Or put these lines in " CONFIG_DIR "/" DEFAULT_PANEL
           ".conf\n"
           "(each panel needs its own file):\n%s",
           lines->data);
}

bool probe(const char *bus)
{
    struct buffer lines = {0};
    struct scan scan;
    struct why why;

    if (scan_buses(&scan, bus, &why) < 0) {
        log_error("%s", why.text);
        return false;
    }
    for (size_t i = 0; i < scan.count; i++)
        print_i2c(&scan.buses[i], &lines);
    if (!scan_had_bus(&scan) && access(ADAPTER_NODE "1", F_OK) < 0)
        print_missing(ADAPTER_NODE "1");
    if (!bus)
        print_spi_and_gpio();
    print_summary(&lines);

    bool found = lines.length;
    buffer_free(&lines);
    scan_free(&scan);
    return found;
}
