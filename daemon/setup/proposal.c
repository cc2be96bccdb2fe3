#include "daemon/setup/proposal.h"

#include <stdlib.h>

#include "daemon/config/ini.h"
#include "daemon/config/settings.h"
#include "daemon/setup/edit.h"
#include "daemon/setup/talk.h"
#include "proto/base/alloc.h"

static void change_free(struct change *change)
{
    free(change->section);
    free(change->key);
    free(change->value);
}

void draft_set(struct draft *draft, const char *section, const char *key, const char *value)
{
    const struct setting *setting = setting_find(section, key);
    struct change fresh = {xstrdup(section), xstrdup(setting ? setting->key : key), xstrdup(value)};
    size_t at = 0;

    while (at < draft->count && !(streq(draft->changes[at].section, fresh.section) &&
                                  streq(draft->changes[at].key, fresh.key)))
        at++;
    if (at == draft->count)
        draft->changes = xrealloc(draft->changes, ++draft->count, sizeof fresh);
    else
        change_free(&draft->changes[at]);
    draft->changes[at] = fresh;
}

bool draft_set_text(struct draft *draft, const char *assignment)
{
    char *text = xstrdup(assignment), *section, *key, *value;
    bool good = !strpbrk(text, "\r\n") && ini_split_assignment(text, &section, &key, &value);

    if (good)
        draft_set(draft, section, key, value);
    free(text);
    return good;
}

static void unset_all(struct draft *draft, const char *const *keys)
{
    for (; *keys; keys++)
        draft_set(draft, "panel", *keys, "");
}

void draft_set_model(struct draft *draft, const char *model)
{
    static const char *const glass[] = {"column_offset", "display_offset", "com_pins", "iref",
                                        NULL};

    draft_set(draft, "panel", "model", model);
    unset_all(draft, glass);
}

void draft_forget_module(struct draft *draft)
{
    static const char *const wiring[] = {"bus", "device", "address", NULL};

    draft_set(draft, "panel", "product", "");
    draft_set_model(draft, "");
    unset_all(draft, wiring);
}

void draft_forget_panel(struct draft *draft)
{
    static const char *const mounting[] = {"rotate", "mirror", NULL};

    draft_forget_module(draft);
    unset_all(draft, mounting);
}

struct draft draft_copy(const struct draft *draft)
{
    struct draft copy = {draft->path, draft->text};

    for (const struct change *each = draft->changes; each < draft->changes + draft->count; each++)
        draft_set(&copy, each->section, each->key, each->value);
    return copy;
}

void draft_free(struct draft *draft)
{
    for (size_t i = 0; i < draft->count; i++)
        change_free(&draft->changes[i]);
    free(draft->changes);
    *draft = (struct draft){draft->path, draft->text};
}

struct config *draft_load(const struct draft *draft, struct why *why)
{
    char **overrides = xcalloc(draft->count + 1, sizeof *overrides);
    struct buffer text = {0};

    buffer_add_text(&text, draft->text);
    for (size_t i = 0; i < draft->count; i++) {
        const struct change *change = &draft->changes[i];

        edit_unset(&text, change->section, change->key);
        overrides[i] = xasprintf("%s.%s=%s", change->section, change->key, change->value);
    }

    struct config_source source = {draft->path, true, (const char **)overrides, buffer_text(&text)};
    struct config *config = config_load(&source, why);
    for (size_t i = 0; i < draft->count; i++)
        free(overrides[i]);
    free(overrides);
    buffer_free(&text);
    return config;
}

static void write_change(const struct change *change, struct buffer *text)
{
    struct buffer value = {0};

    if (strpbrk(change->value, ";#") && !strpbrk(change->value, "\"'"))
        ini_quote(&value, change->value);
    else
        buffer_add_text(&value, change->value);
    if (value.length)
        edit_set(text, change->section, change->key, value.data);
    else
        edit_unset(text, change->section, change->key);
    buffer_free(&value);
}

void draft_write(const struct draft *draft, struct buffer *text)
{
    buffer_add_text(text, draft->text);
    for (size_t i = 0; i < draft->count; i++)
        write_change(&draft->changes[i], text);
}

static char *printed(const struct setting *setting, const struct config *config)
{
    struct buffer value = {0};

    setting->kind->print(setting, setting_value(setting, config), &value);
    return buffer_take(&value);
}

static void warn_of_differences(const struct config *meant, const struct config *actual)
{
    const char *told = ""; /* A product's line is the place of all that it sets. */

    for (const struct setting *setting = settings; setting->key; setting++) {
        const char *place = actual->places[setting - settings];
        char *wanted = printed(setting, meant), *given = printed(setting, actual);

        if (place && !streq(place, told) && !streq(wanted, given)) {
            say("Warning: %s overrides this with %s = %s. Take that line out, to have %s.", place,
                setting->key, given, wanted);
            told = place;
        }
        free(given);
        free(wanted);
    }
}

void draft_warn_of_drop_ins(const struct draft *draft)
{
    struct buffer text = {0};
    struct why why;

    draft_write(draft, &text);

    struct config_source source = {draft->path, true, (const char *[]){NULL}, buffer_text(&text)};
    struct config *meant = draft_load(draft, &why), *actual = config_load(&source, &why);
    if (meant && actual)
        warn_of_differences(meant, actual);
    else
        say("Warning: the files in %s.d spoil this: %s", draft->path, why.text);
    config_free(actual);
    config_free(meant);
    buffer_free(&text);
}
