#include "daemon/config/derive.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/config/settings.h"
#include "proto/base/alloc.h"

enum { I2C_TRANSFER = 128, OTHER_TRANSFER = 4096 };

static const struct wiring {
    const char *name;
    const char *device;
    const char *needs[4]; /* Keys of [gpio]. */
} wirings[] = {
    [BUS_I2C] = {"i2c", "/dev/i2c-1"},
    [BUS_SPI] = {"spi", "/dev/spidev0.0", {"dc"}},
    [BUS_SPI3] = {"spi3", "/dev/spidev0.0"},
    [BUS_8080] = {"8080", "", {"dc", "wr", "data"}},
    [BUS_6800] = {"6800", "", {"dc", "rd", "data"}},
    [BUS_SIM] = {"sim", ""},
};

struct check {
    struct config *config;
    const struct module *module;
    unsigned buses;
    const struct setting *wrong_setting;
    struct why *why;
};

/* Reports a mistake in the setting `key`. Returns -1. */
PRINTF(4, 5)
static int reject(struct check *check, const char *section, const char *key, const char *format,
                  ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(check->why->text, sizeof check->why->text, format, arguments);
    va_end(arguments);
    check->wrong_setting = setting_find(section, key);
    return -1;
}

static int find_module(struct check *check)
{
    struct buffer models = {0};
    const char *name;

    check->module = module_find(check->config->model, &name, &check->buses);
    if (check->module)
        return 0;
    module_list(&models);
    reject(check, "panel", "model",
           "no model is set under [panel]: run oledd --setup, or run oledd --probe and choose one "
           "of %s",
           models.data);
    buffer_free(&models);
    return -1;
}

static int check_bus(struct check *check)
{
    int kind = check->config->panel.port.bus.kind;
    struct buffer offered = {0};

    if (check->buses >> kind & 1)
        return 0;
    for (size_t i = 0; i < COUNT(wirings); i++)
        if (check->buses >> i & 1)
            buffer_add_listed(&offered, wirings[i].name);
    reject(check, "panel", "bus", "%s has no pins for bus %s: use one of %s", check->config->model,
           wirings[kind].name, offered.data);
    buffer_free(&offered);
    return -1;
}

static int check_device(struct check *check)
{
    const char *device = check->config->device;
    int kind = check->config->panel.port.bus.kind;

    if (!*device || *device == '/' || kind == BUS_I2C || !wirings[kind].device[0])
        return 0;
    return reject(check, "panel", "device",
                  "device cannot be \"%.60s\" on bus %s: use a path such as %s", device,
                  wirings[kind].name, wirings[kind].device);
}

static int check_needed_lines(struct check *check)
{
    const struct wiring *wiring = &wirings[check->config->panel.port.bus.kind];

    for (const char *const *key = wiring->needs; *key; key++) {
        const struct line *line = setting_value(setting_find("gpio", *key), check->config);

        if (!line->name[0])
            return reject(
                check, "panel", "bus",
                "bus %s needs %s under [gpio]: say where it is wired, with names such as GPIO25",
                wiring->name, *key);
    }
    return 0;
}

/* The key of an earlier setting that uses the same GPIO line, or NULL. */
static const char *earlier_user_of(const void *config, const struct line *line)
{
    for (const struct setting *setting = settings; setting->key && line->name[0]; setting++) {
        const struct line *lines = setting_value(setting, config);

        for (int i = 0; i < kind_count_lines(setting); i++)
            if (line_is_typed_alike(&lines[i], line))
                return &lines[i] == line ? NULL : setting->key;
    }
    return NULL;
}

static int check_distinct_lines(struct check *check)
{
    for (const struct setting *setting = settings; setting->key; setting++) {
        const struct line *lines = setting_value(setting, check->config);

        for (int i = 0; i < kind_count_lines(setting); i++) {
            const char *user = earlier_user_of(check->config, &lines[i]);

            if (user) {
                check->wrong_setting = setting;
                return why_set(check->why, -1,
                               "%s is used for %s already: choose another GPIO line", lines[i].name,
                               user);
            }
        }
    }
    return 0;
}

static int fill(int *value, int otherwise)
{
    return *value = *value == UNSET ? otherwise : *value;
}

static int fill_supply(struct check *check)
{
    const struct module *module = check->module;
    struct setup *setup = &check->config->panel.setup;
    bool has_pump = module->chip->pump_on.length;

    setup->external = fill(&check->config->supply, !has_pump);
    if (!setup->external && !has_pump)
        return reject(check, "panel", "supply", "the %s has no charge pump: use supply = external",
                      module->chip->name);

    const struct drive *usual = module_drive(module, setup->external);
    fill(&setup->drive.contrast, usual->contrast);
    fill(&setup->drive.clock, usual->clock);
    setup->own_precharge = check->config->precharge != UNSET;
    setup->own_vcomh = check->config->vcomh != UNSET;
    setup->drive.precharge = setup->own_precharge ? check->config->precharge : usual->precharge;
    setup->drive.vcomh = setup->own_vcomh ? check->config->vcomh : usual->vcomh;
    return 0;
}

static int check_at_most(struct check *check, const char *key, int most)
{
    int given = *(int *)setting_value(setting_find("panel", key), check->config);

    if (given <= most)
        return 0;
    return reject(check, "panel", key, "%s is %d, but can be at most %d on %s", key, given, most,
                  check->config->model);
}

static int fill_module(struct check *check)
{
    struct config *config = check->config;
    struct module *panel = &config->panel.setup.module;
    const struct chip *chip = check->module->chip;

    *panel = *check->module;
    panel->column_offset = fill(&config->column_offset, panel->column_offset);
    panel->display_offset = fill(&config->display_offset, panel->display_offset);
    panel->com_pins = fill(&config->com_pins, panel->com_pins);
    panel->iref = fill(&config->iref, panel->iref);

    if (chip->sideways && panel->column_offset > chip->columns - panel->width)
        return reject(check, "panel", "column_offset",
                      "column_offset can be at most %d on %s: to move the picture sideways, try "
                      "display_offset = 32 or 96",
                      chip->columns - panel->width, config->model);
    if (check_at_most(check, "column_offset", chip->columns - panel->width) < 0)
        return -1;
    return check_at_most(check, "display_offset", 8 * chip->pages - 1);
}

static int check_registers(struct check *check)
{
    const struct module *panel = &check->config->panel.setup.module;

    if (!panel->chip->sideways && (panel->com_pins & 0x0F) != 0x02)
        return reject(check, "panel", "com_pins",
                      "com_pins cannot be 0x%02x: use one of 0x02, 0x12, 0x22, 0x32",
                      panel->com_pins);
    if (panel->iref && !panel->chip->has_iref)
        return reject(check, "panel", "iref", "the %s has no IREF setting: use iref = none",
                      panel->chip->name);
    return 0;
}

static int check_glance(struct check *check)
{
    const struct care_config *care = &check->config->care;

    if (!care->glance_every || care->glance_every > care->glance_for)
        return 0;
    return reject(check, "care", "glance_every",
                  "glance_every must be longer than glance_for, for example 5min and 15s");
}

static int fill_bus(struct check *check)
{
    struct config *config = check->config;
    struct bus_config *bus = &config->panel.port.bus;
    const struct module *module = check->module;
    const char *usual = wirings[bus->kind].device;

    if (!config->device[0] || !usual[0]) {
        free(config->device);
        config->device = xstrdup(usual);
    }
    snprintf(bus->device, sizeof bus->device, "%s", config->device);
    fill(&bus->spi_hz, module->spi_hz);
    fill(&bus->transfer,
         bus->kind == BUS_I2C || bus->kind == BUS_SIM ? I2C_TRANSFER : OTHER_TRANSFER);
    bus->sim = (struct model_module){
        .width = module->width,
        .height = module->height,
        .first_column = module->column_offset,
        .com_pins = module->com_pins,
        .external = config->supply,
    };
    snprintf(bus->sim.chip, sizeof bus->sim.chip, "%s", module->chip->name);
    return 0;
}

int config_derive(struct config *config, const char *path, struct why *why)
{
    static int (*const steps[])(struct check *) = {
        find_module, check_bus,   check_device,    check_needed_lines, check_distinct_lines,
        fill_supply, fill_module, check_registers, check_glance,       fill_bus,
    };
    struct check check = {.config = config, .why = why};

    for (size_t i = 0; i < COUNT(steps); i++) {
        if (steps[i](&check) < 0) {
            const char *place = config->places[check.wrong_setting - settings];

            return why_prefix(why, -1, "%s", place ? place : path);
        }
    }
    return button_settings_settle(&config->buttons, earlier_user_of, config, why);
}
