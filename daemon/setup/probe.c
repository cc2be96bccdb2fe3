#include "daemon/setup/probe.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/bus/gpio.h"
#include "daemon/bus/i2c.h"
#include "daemon/bus/node.h"
#include "daemon/panel/modules.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"
#include "proto/protocol.h"

#define USUAL_MODEL "ssd1306-128x64"

enum { FAST_HZ = 400000 };

struct nodes {
    const char *pattern;
    void (*look)(const char *device, struct buffer *lines);
    const char *usual; /* To explain if there are none. */
};

/* 0 if the device tree does not say. */
static unsigned long clock_of(const char *device)
{
    char *path = xasprintf("/sys/bus/i2c/devices%s/of_node/clock-frequency", strrchr(device, '/'));
    struct buffer cell = {0};
    unsigned long hz = 0;

    if (file_read(path, 4, &cell) == 0)
        for (size_t i = 0; i < cell.length; i++)
            hz = hz << 8 | (uint8_t)cell.data[i];
    buffer_free(&cell);
    free(path);
    return hz;
}

static void print_clock(const char *device, bool has_panel)
{
    unsigned long hz = clock_of(device);

    if (hz)
        printf("  bus clock: %lu kHz\n", hz / 1000);
    else
        puts("  bus clock: not reported; it is usually 100 kHz");
    if (has_panel && hz < FAST_HZ)
        puts(
            "  The panel takes 400 kHz. To raise the clock, set clock-frequency in the device tree;"
            "\n  on a Raspberry Pi, put dtparam=i2c_arm_baudrate=400000 in config.txt.");
}

static void suggest(const char *device, int address, int status, struct buffer *lines)
{
    const char *model = status == I2C_MUTE ? NULL : module_guess(status).model;

    if (model)
        printf("  0x%02x: answers with status 0x%02x, so my guess is %s\n", address, status, model);
    else
        printf("  0x%02x: answers, with no hint of its chip, so " USUAL_MODEL " is only a guess\n",
               address);
    buffer_printf(lines, "\n[panel]\nmodel = %s\nbus = i2c\ndevice = %s\naddress = 0x%02x\n",
                  model ? model : USUAL_MODEL, device, address);
}

static void look_at_i2c(const char *device, struct buffer *lines)
{
    size_t before = lines->length;

    printf("%s\n", device);
    for (int address = 0x3C; address <= 0x3D; address++) {
        struct why why;
        int status = i2c_look(device, address, &why);

        if (status >= 0)
            suggest(device, address, status, lines);
        else
            printf("  0x%02x: %s\n", address, status == -ENXIO ? "nothing answers" : why.text);
    }
    print_clock(device, lines->length > before);
}

static void look_at_spi(const char *device, struct buffer *lines UNUSED)
{
    struct why why;
    int fd = node_open(device, &why);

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

static void look_at(const struct nodes *nodes, struct buffer *lines)
{
    glob_t found = {0};
    struct why why;

    if (glob(nodes->pattern, 0, NULL, &found) != 0) {
        node_explain(nodes->usual, ENOENT, &why);
        puts(why.text);
    }
    for (size_t i = 0; i < found.gl_pathc; i++)
        nodes->look(found.gl_pathv[i], lines);
    globfree(&found);
}

static void print_chip(const char *description)
{
    printf("%s\n", description);
}

bool probe(void)
{
    static const struct nodes buses[] = {
        {"/dev/i2c-*", look_at_i2c, "/dev/i2c-1"},
        {"/dev/spidev*", look_at_spi, "/dev/spidev0.0"},
    };
    struct buffer lines = {0};

    for (size_t i = 0; i < COUNT(buses); i++)
        look_at(&buses[i], &lines);
    gpio_each_chip(print_chip);

    bool found = lines.length;
    if (found)
        printf(
            "\nNo chip tells its name or the size of its glass, so the model is a guess: oledctl "
            "test\nshows whether it is right. For " CONFIG_DIR "/" DEFAULT_PANEL
            ".conf (one panel to a file):\n%s",
            lines.data);
    else
        puts("\nNo panel answered on I2C. If yours has four pins, check VCC, GND, SDA and SCL.");
    buffer_free(&lines);
    return found;
}
