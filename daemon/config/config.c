#include "daemon/config/config.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <libgen.h>
#include <stdlib.h>

#include "daemon/config/ini.h"
#include "daemon/config/named.h"
#include "daemon/config/resolve.h"
#include "daemon/config/settings.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"
#include "proto/base/file.h"

enum { FILE_MOST = 1 << 20 };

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
};

struct reader {
    struct config *config;
    const char *path;
    int line;
};

static struct config *config_new(const char *path)
{
    struct config *config = xcalloc(1, sizeof *config);
    char *copy = xstrdup(path), nothing[] = "";
    struct why unused;

    config->folder = xstrdup(dirname(copy));
    free(copy);
    for (const struct setting *setting = settings; setting->key; setting++)
        setting_apply(setting, config, nothing, &unused);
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

static int set(struct config *config, const char *name, const char *key, char *value,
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
    free(config->places[setting - settings]);
    config->places[setting - settings] = xstrdup(place);
    return setting_apply(setting, config, value, why);
}

static int take_line(void *context, const char *section, const char *key, char *value,
                     struct why *why)
{
    const struct reader *reader = context;

    if (!key)
        return find_section(section, why) ? 0 : -1;

    char *place = xasprintf("%s:%d", reader->path, reader->line);
    int r = set(reader->config, section, key, value, place, why);
    free(place);
    return r;
}

static int read_text(struct config *config, char *text, const char *path, struct why *why)
{
    struct reader reader = {config, path};

    if (ini_parse(text, take_line, &reader, &reader.line, why) < 0)
        return why_prefix(why, -1, "%s:%d", path, reader.line);
    return 0;
}

static int read_file(struct config *config, const char *path, bool optional, struct why *why)
{
    struct buffer contents = {0};
    int r = file_read_text(path, FILE_MOST, &contents);
    char *text = buffer_take(&contents);

    if (r == 0 || (r == -ENOENT && optional))
        r = read_text(config, text, path, why);
    else if (r == -EFBIG)
        why_set(why, r, "%s: a configuration file can be at most 1 MiB", path);
    else
        why_set(why, r, "cannot read %s: %s", path, strerror(-r));
    free(text);
    return r;
}

static int is_drop_in(const struct dirent *entry)
{
    return fnmatch("*.conf", entry->d_name, FNM_PERIOD | FNM_CASEFOLD) == 0;
}

static int read_drop_ins(struct config *config, const char *path, struct why *why)
{
    char *folder = xasprintf("%s.d", path);
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_drop_in, alphasort), r = 0;

    if (count < 0 && errno != ENOENT && errno != ENOTDIR)
        r = why_set(why, -1, "cannot read %s: %s", folder, strerror(errno));
    for (int i = 0; i < count; i++) {
        char *file = xasprintf("%s/%s", folder, entries[i]->d_name);

        r = r < 0 ? r : read_file(config, file, false, why);
        free(file);
        free(entries[i]);
    }
    free(entries);
    free(folder);
    return r;
}

static int read_override(struct config *config, const char *override, struct why *why)
{
    struct buffer decoded = {0};

    decode_text(override, strlen(override), &decoded);

    char *text = buffer_take(&decoded), *place = xasprintf("--set %.60s", text);
    char *dot = strchr(text, '.'), *sign = strchr(text, '=');
    int r = why_set(why, -1, "expected SECTION.KEY=VALUE");
    if (dot && sign && text < dot && dot < sign) {
        *dot = *sign = '\0';
        r = set(config, ini_lower(text), ini_lower(ini_trim(dot + 1)), ini_trim(sign + 1), place,
                why);
    }
    if (r < 0)
        why_prefix(why, r, "%s", place);
    free(place);
    free(text);
    return r;
}

static struct config *finish(struct config *config, int r, const char *path, struct why *why)
{
    if (r == 0 && config_resolve(config, path, why) == 0)
        return config;
    config_free(config);
    return NULL;
}

struct config *config_load(const struct config_source *source, struct why *why)
{
    struct config *config = config_new(source->path);
    int r = read_file(config, source->path, source->optional, why);

    if (r == 0)
        r = read_drop_ins(config, source->path, why);
    for (const char **override = source->overrides; r == 0 && *override; override++)
        r = read_override(config, *override, why);
    return finish(config, r, source->path, why);
}

struct config *config_parse(char *text, const char *path, struct why *why)
{
    struct config *config = config_new(path);

    return finish(config, read_text(config, text, path, why), path, why);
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
