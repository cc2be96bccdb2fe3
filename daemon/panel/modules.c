#include "daemon/panel/modules.h"

#include <strings.h>

#include "daemon/panel/bus/bus.h"

#define BYTES(...)                                                                                 \
    {                                                                                              \
        sizeof((uint8_t[]){__VA_ARGS__}),                                                          \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define MHZ 1000000

#define SCROLL_OFF 0x2E
#define SCROLL_AREA_WHOLE 0xA3, 0x00, 0x40
#define FADE_OFF 0x23, 0x00
#define ZOOM_OFF 0xD6, 0x00
#define MODIFY_END 0xEE

static const struct chip ssd1305 = {
    "ssd1305",
    FAMILY_SOLOMON,
    132,
    8,
    /* Then external VCC, monochrome low-power mode, and full pulse widths. */
    .effects_off = BYTES(SCROLL_OFF, SCROLL_AREA_WHOLE, MODIFY_END, 0xAD, 0x8E, 0xD8, 0x05, 0x91,
                         0x3F, 0x3F, 0x3F, 0x3F),
};
static const struct chip ssd1306 = {
    "ssd1306",
    FAMILY_SOLOMON,
    128,
    8,
    .has_iref = true, /* On the B revision. */
    .effects_off = BYTES(SCROLL_OFF, SCROLL_AREA_WHOLE, FADE_OFF, ZOOM_OFF),
    .pump_on = BYTES(0x8D, 0x14),
    .pump_off = BYTES(0x8D, 0x10),
};
static const struct chip ssd1309 = {
    "ssd1309",
    FAMILY_SOLOMON,
    128,
    8,
    .unlock = BYTES(0xFD, 0x12),
    .effects_off =
        BYTES(SCROLL_OFF, SCROLL_AREA_WHOLE, 0xDC, 0x02), /* Its GPIO pin, as at reset. */
};
static const struct chip ssd1315 = {
    "ssd1315",
    FAMILY_SOLOMON,
    128,
    8,
    .has_iref = true,
    .effects_off = BYTES(SCROLL_OFF, SCROLL_AREA_WHOLE, FADE_OFF, ZOOM_OFF),
    .pump_on = BYTES(0x8D, 0x14),
    .pump_off = BYTES(0x8D, 0x10),
};
static const struct chip sh1106 = {
    "sh1106",
    FAMILY_SINO,
    132,
    8,
    .effects_off = BYTES(MODIFY_END),
    .pump_on = BYTES(0xAD, 0x8B),
    .pump_off = BYTES(0xAD, 0x8A),
    .pump_voltage = BYTES(0x32),
};
static const struct chip sh1107 = {
    "sh1107",
    FAMILY_SINO,
    128,
    16,
    .sideways = true,
    .effects_off =
        BYTES(MODIFY_END, 0x20, 0xDC, 0x00), /* Then page addressing, and start line 0. */
    .pump_on = BYTES(0xAD, 0x8B),
    .pump_off = BYTES(0xAD, 0x8A),
};
static const struct chip ch1116 = {
    "ch1116",
    FAMILY_SINO,
    132,
    8,
    .effects_off = BYTES(SCROLL_OFF, FADE_OFF, MODIFY_END),
    .pump_on = BYTES(0xAD, 0x8B),
    .pump_off = BYTES(0xAD, 0x8A),
    .pump_voltage = BYTES(0x33),
};

// clang-format off
static const struct module modules[] = {
    /*                            size      column DA   SPI       81    D5    D9    DB */
    {"ssd1306-128x32", &ssd1306,  128, 32,  0,  0x02, 10 * MHZ, {0x8F, 0x80, 0x1F, 0x40}},
    {"ssd1306-128x64", &ssd1306,  128, 64,  0,  0x12, 10 * MHZ, {0xCF, 0x80, 0xF1, 0x30},
                                                    .external = {0x9F, 0x80, 0x22, 0x30}},
    {"ssd1306-96x16",  &ssd1306,  96,  16,  0,  0x02, 10 * MHZ, {0xAF, 0x80, 0xF1, 0x30}},
    {"ssd1306-72x40",  &ssd1306,  72,  40,  28, 0x12, 10 * MHZ, {0xAF, 0x80, 0x22, 0x20},
                                                    .iref = IREF_SET | 0x30},
    {"ssd1306-64x48",  &ssd1306,  64,  48,  32, 0x12, 10 * MHZ, {0xCF, 0x80, 0xF1, 0x30}},
    {"ssd1306-64x32",  &ssd1306,  64,  32,  32, 0x12, 10 * MHZ, {0xCF, 0x80, 0xF1, 0x30}},
    {"ssd1305-128x32", &ssd1305,  128, 32,  4,  0x12, 4 * MHZ,  {0x80, 0x80, 0xD2, 0x34}},
    {"ssd1309-128x64", &ssd1309,  128, 64,  0,  0x12, 4 * MHZ,  {0x32, 0xA0, 0xF1, 0x34}},
    {"ssd1315-128x64", &ssd1315,  128, 64,  0,  0x12, 10 * MHZ, {0xB0, 0x90, 0x22, 0x30},
                                                    .iref = IREF_SET | 0x00},
    {"sh1106-128x64",  &sh1106,   128, 64,  2,  0x12, 4 * MHZ,  {0xCF, 0x80, 0x22, 0x35}},
    {"sh1107-128x64",  &sh1107,   64,  128, 0,  0,    2 * MHZ,  {0x80, 0x51, 0x22, 0x35},
                                                    .display_offset = 0x60, .rotate = 90},
    {"sh1107-128x128", &sh1107,   128, 128, 0,  0,    2 * MHZ,  {0x80, 0x50, 0x22, 0x35}},
    {"ch1116-128x64",  &ch1116,   128, 64,  2,  0x12, 2 * MHZ,  {0xFF, 0x80, 0x1F, 0x30},
                                                    .external = {0xBF, 0x80, 0x22, 0x30}},
};
// clang-format on

#define ON(bus) (1u << BUS_##bus)

static const struct sold_module {
    const char *number;
    const char *module;
    unsigned buses;
} parts[] = {
    {"ZJY091-2832TSWFG02", "ssd1306-128x32", ON(I2C)},
    {"MT-2832TSWFG02", "ssd1306-128x32", ON(I2C)},
    {"OLED242Y", "ssd1309-128x64", ON(I2C) | ON(SPI) | ON(8080) | ON(6800)},
    {"ZJY040", "ssd1315-128x64", ON(I2C) | ON(SPI) | ON(SPI3)},
    {"UN-2864KSWXG01", "ch1116-128x64", ON(I2C) | ON(SPI) | ON(SPI3) | ON(8080) | ON(6800)},
};

const struct module *module_find(const char *typed, const char **name, unsigned *buses)
{
    const struct sold_module *part = NULL;

    for (size_t i = 0; i < COUNT(parts); i++)
        if (strcasecmp(parts[i].number, typed) == 0)
            part = &parts[i];
    for (const struct module *module = modules; module < modules + COUNT(modules); module++) {
        if (strcasecmp(module->name, part ? part->module : typed) == 0) {
            *name = part ? part->number : module->name;
            *buses = part ? part->buses | ON(SIM) : ~0u;
            return module;
        }
    }
    return NULL;
}

void module_list(struct buffer *out)
{
    for (size_t i = 0; i < COUNT(modules); i++)
        buffer_add_listed(out, modules[i].name);
    for (size_t i = 0; i < COUNT(parts); i++)
        buffer_add_listed(out, parts[i].number);
}

struct guess module_guess(int status)
{
    /* The order matters: a CH1116 also matches an SSD1306's row. Both families give 0 and 7. */
    static const struct {
        int mask, value;
        struct guess guess;
    } hints[] = {
        {0x3F, 0x16, {FAMILY_SINO, "ch1116-128x64"}},
        {0x0F, 0x08, {FAMILY_SINO, "sh1106-128x64"}},
        {0x0F, 0x00, {FAMILY_UNKNOWN, "sh1106-128x64"}},
        {0x3F, 0x07, {FAMILY_UNKNOWN, "ssd1306-128x64", "sh1107-128x128"}},
        {0x0F, 0x03, {FAMILY_SOLOMON, "ssd1306-128x32"}},
        {0x0F, 0x04, {FAMILY_SOLOMON, "ssd1306-128x64"}},
        {0x0F, 0x06, {FAMILY_SOLOMON, "ssd1306-128x64"}},
    };

    for (size_t i = 0; i < COUNT(hints); i++)
        if ((status & hints[i].mask) == hints[i].value)
            return hints[i].guess;
    return (struct guess){FAMILY_UNKNOWN, NULL};
}
