#include "daemon/config/settings.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/config/products.h"
#include "daemon/metrics/metrics.h"
#include "proto/base/alloc.h"
#include "proto/base/suggest.h"

#define AT(member) offsetof(struct config, member)
#define BUS(member) AT(panel.port.bus.member)
#define SETUP(member) AT(panel.setup.member)
#define PIN(pin) AT(panel.port.pins[pin])

// clang-format off
static const struct keyword switches[] = {
    {"on", 1}, {"off", 0}, {"yes", 1}, {"no", 0}, {"true", 1}, {"false", 0}, {"1", 1}, {"0", 0}, {0}};
static const struct keyword buses[] = {
    {"i2c", BUS_I2C}, {"spi", BUS_SPI}, {"spi3", BUS_SPI3}, {"8080", BUS_8080}, {"6800", BUS_6800},
    {"sim", BUS_SIM}, {"iic", BUS_I2C}, {"i²c", BUS_I2C}, {"spi4", BUS_SPI}, {0}};
static const struct keyword supplies[] = {{"internal", 0}, {"external", 1}, {0}};
static const struct keyword turns[] = {{"0", 0}, {"90", 90}, {"180", 180}, {"270", 270}, {"-90", 270}, {0}};
static const struct keyword addressings[] = {{"auto", 1}, {"page", 0}, {0}};
static const struct keyword irefs[] = {
    {"none", 0}, {"external", IREF_SET}, {"internal", IREF_SET | 0x10}, {"internal-high", IREF_SET | 0x30},
    {"0x00", IREF_SET}, {"0x10", IREF_SET | 0x10}, {"0x30", IREF_SET | 0x30}, {0}};
static const struct keyword scales[] = {
    {"celsius", 0}, {"fahrenheit", 1}, {"c", 0}, {"f", 1}, {"°c", 0}, {"°f", 1}, {0}};
static const struct keyword clocks[] = {{"24h", 0}, {"12h", 1}, {"24", 0}, {"12", 1}, {"24 h", 0}, {"12 h", 1}, {0}};

const struct setting settings[] = {
    {"panel", "product",         &kind_product, AT(product),        "", .live = true},
    {"panel", "model",           &kind_model,   AT(model),          ""},
    {"panel", "bus",             &kind_choice,  BUS(kind),          "i2c", .choices = buses},
    {"panel", "device",          &kind_device,  AT(device),         "", .most = 255},
    {"panel", "address",         &kind_address, BUS(address),       "0x3c"},
    {"panel", "supply",          &kind_choice,  AT(supply),         "", .choices = supplies},
    {"panel", "rotate",          &kind_choice,  SETUP(rotate),      "0", .choices = turns},
    {"panel", "mirror",          &kind_choice,  SETUP(mirror),      "off", .choices = switches},
    {"panel", "brightness",      &kind_whole,   AT(brightness),     "50", 0, 100, .live = true},
    {"panel", "refresh",         &kind_period,  AT(refresh),        "10s", 10, .live = true},
    {"panel", "reset_every",     &kind_period,  AT(reset_every),    "off", 250, .live = true},
    {"panel", "splash",          &kind_splash,  AT(splash),         "", .most = 1024, .live = true},
    {"panel", "splash_for",      &kind_duration, AT(splash_for),    "3s", 10, .live = true},
    {"panel", "farewell",        &kind_text,    AT(farewell),       "", .live = true},
    {"panel", "spi_speed",       &kind_hertz,   BUS(spi_hz),        "", 1000, 100000000},
    {"panel", "transfer_size",   &kind_whole,   BUS(transfer),      "", 1, 4096},
    {"panel", "pack_words",      &kind_choice,  BUS(pack_words),    "off", .choices = switches},
    {"panel", "addressing",      &kind_choice,  SETUP(use_window),  "auto", .choices = addressings},
    {"panel", "hardware_scroll", &kind_choice,  SETUP(use_start_line), "on", .choices = switches},
    {"panel", "read_status",     &kind_choice,  SETUP(read_status), "on", .choices = switches},
    {"panel", "refresh_timing",  &kind_choice,  SETUP(refresh_timing), "on", .choices = switches},
    {"panel", "column_offset",   &kind_whole,   AT(column_offset),  "", 0, 127},
    {"panel", "display_offset",  &kind_whole,   AT(display_offset), "", 0, 127},
    {"panel", "com_pins",        &kind_byte,    AT(com_pins),       "", 0, 0x32},
    {"panel", "iref",            &kind_choice,  AT(iref),           "", .choices = irefs},
    {"panel", "contrast",        &kind_byte,    SETUP(drive.contrast),  "", 1, 255},
    {"panel", "clock",           &kind_byte,    SETUP(drive.clock),     "", 0, 255},
    {"panel", "precharge",       &kind_byte,    AT(precharge),          "", 0, 255},
    {"panel", "vcomh",           &kind_byte,    AT(vcomh),              "", 0, 255},

    {"gpio", "reset",  &kind_line,  PIN(PIN_RESET), "none", 1, 1},
    {"gpio", "vcc",    &kind_line,  PIN(PIN_VCC),   "none", 0, 1},
    {"gpio", "vdd",    &kind_line,  PIN(PIN_VDD),   "none", 0, 1},
    {"gpio", "button", &kind_line,  AT(button),     "none", 1, 1, .live = true},
    {"gpio", "dc",     &kind_line,  BUS(dc),        "none"},
    {"gpio", "cs",     &kind_line,  BUS(cs),        "none"},
    {"gpio", "wr",     &kind_line,  BUS(wr),        "none"},
    {"gpio", "rd",     &kind_line,  BUS(rd),        "none"},
    {"gpio", "data",   &kind_lines, BUS(data),      "none", .most = 8},

    {"status", "pages",       &kind_pages,    AT(pages),      "overview network storage", .most = 64, .live = true},
    {"status", "interval",    &kind_duration, AT(interval),   "2s", 10, .live = true},
    {"status", "dwell",       &kind_period,   AT(dwell),      "10s", 10, .live = true},
    {"status", "mounts",      &kind_mounts,   AT(mounts),     "/", .most = DISKS_MOST, .live = true},
    {"status", "temp_sensor", &kind_text,     AT(sensor),     "auto", .live = true},
    {"status", "temp_unit",   &kind_choice,   AT(fahrenheit), "celsius", .choices = scales, .live = true},
    {"status", "name",        &kind_name,     AT(name),       "", .live = true},
    {"status", "interface",   &kind_link,     AT(interface),  "auto", .live = true},
    {"status", "clock",       &kind_choice,   AT(twelve_hours), "24h", .choices = clocks, .live = true},
    {"status", "locale",      &kind_locale,   AT(locale),     "C", .live = true},

    {"care", "shift",            &kind_period,   AT(shift),                 "1min", 10, .live = true},
    {"care", "dim_after",        &kind_period,   AT(care.dim_after),        "10min", 10, .live = true},
    {"care", "dim_brightness",   &kind_whole,    AT(care.dim_brightness),   "10", 0, 100, .live = true},
    {"care", "sleep_after",      &kind_period,   AT(care.sleep_after),      "off", 10, .live = true},
    {"care", "glance_every",     &kind_period,   AT(care.glance_every),     "off", 10, .live = true},
    {"care", "glance_for",       &kind_duration, AT(care.glance_for),       "15s", 10, .live = true},
    {"care", "invert_every",     &kind_period,   AT(care.invert_every),     "off", 10, .live = true},
    {"care", "night",            &kind_hours,    AT(care.night),            "off", .live = true},
    {"care", "night_brightness", &kind_whole,    AT(care.night_brightness), "5", 0, 100, .live = true},
    {0},
};
// clang-format on

static_assert(COUNT(settings) <= SETTINGS_MOST, "each setting needs a place");

static bool is_key(const char *known, const char *typed)
{
    for (; *known; known++, typed++)
        if (*known != *typed && !(*known == '_' && (*typed == '-' || *typed == ' ')))
            return false;
    return !*typed;
}

const struct setting *setting_find(const char *section, const char *key)
{
    for (const struct setting *setting = settings; setting->key; setting++)
        if (streq(setting->section, section) && is_key(setting->key, key))
            return setting;
    return NULL;
}

int setting_apply(const struct setting *setting, struct config *config, const char *text,
                  struct why *why)
{
    const char *given = *text ? text : setting->preset;
    void *value = setting_value(setting, config);

    if (!*given && !setting->kind->is_string) {
        *(int *)value = UNSET;
        return 0;
    }

    char *copy = xstrdup(given);
    int r = setting->kind->parse(setting, copy, value, why);
    free(copy);
    return r < 0 ? why_prefix(why, r, "%s cannot be \"%.60s\"", setting->key, given) : 0;
}

int settings_refuse(const char *section, const char *key, struct why *why)
{
    struct suggestion guess = {.typed = key};
    struct buffer keys = {0};
    const char *home = NULL;

    for (const struct setting *setting = settings; setting->key; setting++) {
        if (streq(setting->section, section)) {
            buffer_add_listed(&keys, setting->key);
            suggestion_offer(&guess, setting->key);
        } else if (is_key(setting->key, key)) {
            home = setting->section;
        }
    }
    if (home)
        why_set(why, -1, "%s belongs under [%s]", key, home);
    else if (!keys.length)
        why_set(why, -1, "\"%.60s\" is not in a section: put a line such as [panel] above it", key);
    else
        why_set(why, -1, "unknown key \"%.60s\"%s%s%s; [%s] has %s", key,
                guess.best ? " (did you mean " : "", guess.best ? guess.best : "",
                guess.best ? "?)" : "", section, keys.data);
    buffer_free(&keys);
    return -1;
}
