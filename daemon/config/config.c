#include "daemon/config/config.h"

#include <libgen.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/config/derive.h"
#include "daemon/config/files.h"
#include "daemon/config/ini.h"
#include "daemon/config/named.h"
#include "daemon/config/settings.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"

static int set_source(struct config *config, const char *name, char *text, const char *place UNUSED,
                      struct why *why)
{
    return source_settings_set(&config->sources, name, text, config->folder, why);
}

static int set_button(struct config *config, const char *name, char *text, const char *place,
                      struct why *why)
{
    return button_settings_set(&config->buttons, name, text, place, why);
}

static const struct section {
    const char *name;
    /* NULL where the keys are in `settings`. */
    int (*set)(struct config *, const char *name, char *text, const char *place, struct why *);
} sections[] = {
    {"panel"},
    {"gpio"},
    {"status"},
    {"care"},
    {"fonts", named_set_font},
    {"alerts", named_set_rule},
    {"values", set_source},
    {"buttons", set_button},
};

static struct config *config_new(const char *path)
{
    struct config *config = xcalloc(1, sizeof *config);
    char *copy = xstrdup(path);
    struct why unused;

    config->folder = xstrdup(dirname(copy));
    free(copy);
    for (const struct setting *setting = settings; setting->key; setting++)
        setting_apply(setting, config, "", &unused);
    return config;
}

void config_free(struct config *config)
{
    if (!config)
        return;
    for (size_t i = 0; settings[i].key; i++) {
        free(config->places[i]);
        if (settings[i].kind->is_string)
            free(*(char **)setting_value(&settings[i], config));
    }
    named_free(config);
    source_settings_free(&config->sources);
    button_settings_free(&config->buttons);
    doubts_free(&config->doubts);
    free(config->folder);
    free(config);
}

static const struct section *find_section(const char *name, struct why *why)
{
    struct buffer names = {0};

    for (size_t i = 0; i < COUNT(sections); i++)
        if (streq(sections[i].name, name))
            return &sections[i];
    for (size_t i = 0; i < COUNT(sections); i++)
        buffer_add_listed(&names, sections[i].name);
    why_set(why, -1, "unknown section [%.60s]: use one of %s", name, names.data);
    buffer_free(&names);
    return NULL;
}

static int set_key(struct config *config, const char *name, const char *key, char *value,
                   const char *place, struct why *why)
{
    const struct section *section = find_section(name, why);
    const struct setting *setting = setting_find(name, key);

    if (!section && *name)
        return -1;
    if (section && section->set)
        return section->set(config, key, value, place, why);
    if (!setting)
        return settings_refuse(name, key, why);
    if (!setting->kind->keeps_quotes || strlen(value) == strlen("''"))
        value = ini_unquote(value);
    free(config->places[setting - settings]);
    config->places[setting - settings] = *value ? xstrdup(place) : NULL;
    return setting_apply(setting, config, value, why);
}

static int take_line(void *config, const char *section, const char *key, char *value,
                     const char *place, struct why *why)
{
    if (!key)
        return find_section(section, why) ? 0 : -1;
    return set_key(config, section, key, value, place, why);
}

static int take_line_if_about_looks(void *config, const char *section, const char *key, char *value,
                                    const char *place, struct why *why)
{
    bool wanted = streq(section, "status") || streq(section, "fonts") || streq(section, "values");

    return wanted ? take_line(config, section, key, value, place, why) : 0;
}

static void inspect_line(void *config, const struct config_line *line)
{
    doubts_check_line(&((struct config *)config)->doubts, line);
}

static int read_override(struct config *config, const char *override, struct why *why)
{
    struct buffer decoded = {0};

    decode_text(override, strlen(override), &decoded);

    char *text = buffer_take(&decoded), *place = xasprintf("--set %.60s", text);
    char *section, *key, *value;
    int r = why_set(why, -1, "expected SECTION.KEY=VALUE");
    if (ini_split_assignment(text, &section, &key, &value)) {
        inspect_line(config, &(struct config_line){section, key, value, place});
        r = set_key(config, section, key, value, place, why);
    }
    if (r < 0)
        why_prefix(why, r, "%s", place);
    free(place);
    free(text);
    return r;
}

struct product_reader {
    struct config *config;
    bool has_other_bus; /* The user chose it. A product gives its bus before the bus's details. */
};

static bool suits_bus(const struct product_reader *reader, const struct setting *setting)
{
    if (reader->config->panel.port.bus.kind == BUS_SIM && streq(setting->section, "gpio"))
        return false;
    return !reader->has_other_bus || !(streq(setting->key, "device") || streq(setting->key, "dc"));
}

static int take_product_line(void *context, const char *section, const char *key, char *value,
                             const char *place UNUSED, struct why *why)
{
    struct product_reader *reader = context;
    struct config *config = reader->config;
    const char *chosen_at = config->places[setting_find("panel", "product") - settings];
    int bus;

    if (!key)
        return 0;
    if (streq(section, "buttons"))
        return button_settings_offer(&config->buttons, key, value, chosen_at, why);

    const struct setting *setting = setting_find(section, key);
    if (!setting)
        return settings_refuse(section, key, why);

    char **given_at = &config->places[setting - settings];
    if (*given_at && streq(key, "bus") && setting->kind->parse(setting, value, &bus, why) == 0)
        reader->has_other_bus = bus != config->panel.port.bus.kind;
    if (*given_at || !suits_bus(reader, setting))
        return 0;
    *given_at = xstrdup(chosen_at);
    return setting_apply(setting, config, value, why);
}

/* Fills in the product's settings, except those that the user has given. */
static int apply_product(struct config *config, struct why *why)
{
    if (!*config->product)
        return 0;

    struct config_reader reader = {take_product_line, &(struct product_reader){config}};
    char *text = xstrdup(product_find(config->product, why)->settings);
    int r = config_read_text(&reader, text, config->product, why);
    free(text);
    return r;
}

static struct config *finish(struct config *config, int r, const char *path, struct why *why)
{
    if (r == 0 && apply_product(config, why) == 0 && config_derive(config, path, why) == 0) {
        doubts_check_gpio(config);
        doubts_check_mounts(config);
        return config;
    }
    config_free(config);
    return NULL;
}

struct config *config_load(const struct config_source *source, struct why *why)
{
    struct config *config = config_new(source->path);
    struct config_reader reader = {source->looks_only ? take_line_if_about_looks : take_line,
                                   config,
                                   .text = source->text,
                                   .regular_only = source->regular_only,
                                   .inspect = inspect_line,
                                   .trial = source->trial};
    int r = config_read_files(&reader, source->path, source->optional, why);

    for (const char **override = source->overrides; r == 0 && *override; override++)
        r = read_override(config, *override, why);
    return r == 0 && source->lines_only ? config : finish(config, r, source->path, why);
}

struct config *config_parse(char *text, const char *path, struct why *why)
{
    struct config *config = config_new(path);
    struct config_reader reader = {take_line, config, .inspect = inspect_line};

    return finish(config, config_read_text(&reader, text, path, why), path, why);
}

struct config *product_config(const struct product *product)
{
    char *text = xasprintf("[panel]\nproduct = %s\n", product->name);
    struct why why;
    struct config *config = config_parse(text, "product", &why);

    if (!config)
        fatal("%s", why.text);
    free(text);
    return config;
}

struct fonts *config_open_fonts(const struct config *config, struct why *why)
{
    struct fonts *fonts = fonts_new();

    for (size_t i = 0; i < config->font_count; i++) {
        const struct font_setting *font = &config->fonts[i];

        if (fonts_add(fonts, font->name, font->path, font->size, why) < 0) {
            why_prefix(why, -1, "%s", font->place);
            fonts_free(fonts);
            return NULL;
        }
    }
    return fonts;
}

static bool is_unset(const struct setting *setting, const struct config *config)
{
    return setting->kind == &kind_byte && *(int *)setting_value(setting, config) == UNSET;
}

static void print_settings(const struct config *config, bool with_live, struct buffer *out)
{
    for (const struct setting *setting = settings; setting->key; setting++) {
        if (setting == settings || !streq(setting->section, setting[-1].section))
            buffer_printf(out, "%s[%s]\n", setting == settings ? "" : "\n", setting->section);
        if (setting->live && !with_live)
            continue;
        buffer_printf(out, "%s = ", setting->key);
        if (!is_unset(setting, config))
            setting->kind->print(setting, setting_value(setting, config), out);
        buffer_truncate(out, out->length - (out->data[out->length - 1] == ' '));
        buffer_add_text(out, "\n");
    }
}

void config_print(const struct config *config, struct buffer *out)
{
    print_settings(config, true, out);
    named_print(config, out);
    source_settings_print(&config->sources, out);
    button_settings_print(&config->buttons, out);
}

bool config_same_panel(const struct config *a, const struct config *b)
{
    struct buffer first = {0}, second = {0};

    print_settings(a, false, &first);
    print_settings(b, false, &second);

    bool same = streq(buffer_text(&first), buffer_text(&second));
    buffer_free(&first);
    buffer_free(&second);
    return same;
}
