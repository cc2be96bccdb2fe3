#include "daemon/setup/proposal.h"

#include <stdlib.h>

#include "daemon/config/ini.h"
#include "daemon/config/settings.h"
#include "daemon/setup/edit.h"
#include "daemon/setup/talk.h"
#include "proto/base/alloc.h"

static struct change *find_change(const struct proposal *proposal, const char *section,
                                  const char *key)
{
    for (size_t i = 0; i < proposal->count; i++)
        if (streq(proposal->changes[i].section, section) && streq(proposal->changes[i].key, key))
            return &proposal->changes[i];
    return NULL;
}

bool proposal_sets(const struct proposal *proposal, const char *section, const char *key)
{
    const struct change *change = find_change(proposal, section, key);

    return change && *change->value;
}

void proposal_set(struct proposal *proposal, const char *section, const char *key,
                  const char *value)
{
    const struct setting *setting = setting_find(section, key);
    const char *name = setting ? setting->key : key;
    struct change *change = find_change(proposal, section, name);

    if (!change) {
        proposal->changes = xrealloc(proposal->changes, proposal->count + 1, sizeof *change);
        change = &proposal->changes[proposal->count++];
        *change = (struct change){xstrdup(section), xstrdup(name)};
    }
    free(change->value);
    change->value = xstrdup(value);
}

bool proposal_set_text(struct proposal *proposal, const char *assignment)
{
    char *text = xstrdup(assignment), *section, *key, *value;
    bool good = !strpbrk(text, "\r\n") && ini_split_assignment(text, &section, &key, &value);

    if (good)
        proposal_set(proposal, section, key, value);
    free(text);
    return good;
}

static void unset_all(struct proposal *proposal, const char *const *keys)
{
    for (; *keys; keys++)
        proposal_set(proposal, "panel", *keys, "");
}

void proposal_set_model(struct proposal *proposal, const char *model)
{
    static const char *const corrections[] = {"column_offset", "display_offset", "com_pins", "iref",
                                              NULL};

    proposal_set(proposal, "panel", "model", model);
    unset_all(proposal, corrections);
}

void proposal_forget_module(struct proposal *proposal)
{
    static const char *const wiring[] = {"bus", "device", "address", NULL};

    proposal_set(proposal, "panel", "product", "");
    proposal_set_model(proposal, "");
    unset_all(proposal, wiring);
}

void proposal_forget_panel(struct proposal *proposal)
{
    static const char *const mounting[] = {"rotate", "mirror", NULL};

    proposal_forget_module(proposal);
    unset_all(proposal, mounting);
}

/* The button is the only key of [gpio] that a reload can change, and the only input. */
static bool is_output_pin(const struct setting *setting)
{
    return streq(setting->section, "gpio") && !setting->live;
}

void proposal_forget_pins(struct proposal *proposal)
{
    for (const struct setting *setting = settings; setting->key; setting++)
        if (is_output_pin(setting))
            proposal_set(proposal, setting->section, setting->key, "");
}

struct proposal proposal_copy(const struct proposal *proposal)
{
    struct proposal copy = {proposal->path, proposal->text};

    for (const struct change *each = proposal->changes; each < proposal->changes + proposal->count;
         each++)
        proposal_set(&copy, each->section, each->key, each->value);
    return copy;
}

void proposal_free(struct proposal *proposal)
{
    for (size_t i = 0; i < proposal->count; i++) {
        free(proposal->changes[i].section);
        free(proposal->changes[i].key);
        free(proposal->changes[i].value);
    }
    free(proposal->changes);
    *proposal = (struct proposal){proposal->path, proposal->text};
}

struct config *proposal_load(const struct proposal *proposal, struct why *why)
{
    char **overrides = xcalloc(proposal->count + 1, sizeof *overrides);
    struct buffer text = {0};

    buffer_add_text(&text, proposal->text);
    for (size_t i = 0; i < proposal->count; i++) {
        const struct change *change = &proposal->changes[i];

        edit_unset(&text, change->section, change->key);
        overrides[i] = xasprintf("%s.%s=%s", change->section, change->key, change->value);
    }

    struct config_source source = {proposal->path, true, (const char **)overrides,
                                   buffer_text(&text)};
    struct config *config = config_load(&source, why);
    for (size_t i = 0; i < proposal->count; i++)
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

void proposal_write(const struct proposal *proposal, struct buffer *text)
{
    buffer_add_text(text, proposal->text);
    for (size_t i = 0; i < proposal->count; i++)
        write_change(&proposal->changes[i], text);
}

void proposal_print(const struct proposal *proposal)
{
    for (const struct change *each = proposal->changes; each < proposal->changes + proposal->count;
         each++) {
        if (*each->value)
            say_verbatim("%s = %s", each->key, each->value);
        else if (streq(each->section, "gpio") && edit_has(proposal->text, each->section, each->key))
            say_verbatim("# The old \"%s\" line is now a comment.", each->key);
    }
}

static char *value_text(const struct setting *setting, const struct config *config)
{
    struct buffer value = {0};

    setting->kind->print(setting, setting_value(setting, config), &value);
    return buffer_take(&value);
}

static bool check_differences(const struct config *intended, const struct config *actual)
{
    const char *warned_place = ""; /* One product line sets many keys: warn once. */
    bool has_same_pins = true;

    for (const struct setting *setting = settings; setting->key; setting++) {
        const char *place = actual->places[setting - settings];
        char *wanted = value_text(setting, intended), *given = value_text(setting, actual);
        bool is_overridden = place && !streq(wanted, given);

        has_same_pins &= !(is_overridden && is_output_pin(setting));
        if (is_overridden && !streq(place, warned_place)) {
            say("Warning: %s overrides this with %s = %s. Remove that line to get %s.", place,
                setting->key, given, wanted);
            warned_place = place;
        }
        free(given);
        free(wanted);
    }
    return has_same_pins;
}

bool proposal_check_drop_ins(const struct proposal *proposal)
{
    struct buffer text = {0};
    struct why why;

    proposal_write(proposal, &text);

    struct config_source source = {proposal->path, true, (const char *[]){NULL},
                                   buffer_text(&text)};
    struct config *intended = proposal_load(proposal, &why), *actual = config_load(&source, &why);
    bool has_same_pins = !intended || !actual || check_differences(intended, actual);
    if (!intended || !actual)
        say("Warning: the new configuration does not load with the files in %s.d: %s",
            proposal->path, why.text);
    config_free(actual);
    config_free(intended);
    buffer_free(&text);
    return has_same_pins;
}
