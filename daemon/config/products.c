#include "daemon/config/products.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/config/files.h"
#include "daemon/config/settings.h"
#include "proto/base/alloc.h"
#include "proto/base/suggest.h"

enum { SUGGESTIONS_MOST = 6 };

static void suggest(const char *name, struct buffer *out)
{
    struct suggestion guess = {.typed = name};
    int count = 0;

    for (const struct product *product = products; product->name; product++) {
        suggestion_offer(&guess, product->name);
        if (*name && strcasestr(product->name, name) && count++ < SUGGESTIONS_MOST)
            buffer_add_listed(out, product->name);
    }
    if (!count && guess.best)
        buffer_add_text(out, guess.best);
}

const struct product *product_find(const char *name, struct why *why)
{
    struct buffer near = {0};

    for (const struct product *product = products; product->name; product++)
        if (strcasecmp(product->name, name) == 0)
            return product;
    suggest(name, &near);
    why_set(why, -1, "%s%s%soledd --products lists the names", near.length ? "did you mean " : "",
            buffer_text(&near), near.length ? "? " : "");
    buffer_free(&near);
    return NULL;
}

static int parse_product(const struct setting *setting UNUSED, char *text, void *value,
                         struct why *why)
{
    const struct product *product = product_find(text, why);

    if (!product && *text && !kind_is_off(text))
        return -1;
    free(*(char **)value);
    *(char **)value = xstrdup(product ? product->name : "");
    return 0;
}

static void print_product(const struct setting *setting UNUSED, const void *value,
                          struct buffer *out)
{
    buffer_add_text(out, **(char *const *)value ? *(char *const *)value : "none");
}

const struct kind kind_product = {parse_product, print_product, .is_string = true};

struct offer {
    struct config *config;
    bool rewired; /* The user has chosen another bus. Products give theirs before its details. */
};

static bool suits_bus(const struct offer *offer, const struct setting *setting)
{
    if (offer->config->panel.port.bus.kind == BUS_SIM && streq(setting->section, "gpio"))
        return false;
    return !offer->rewired || !(streq(setting->key, "device") || streq(setting->key, "dc"));
}

static int take_line(void *context, const char *section, const char *key, char *value,
                     const char *place UNUSED, struct why *why)
{
    struct offer *offer = context;
    struct config *config = offer->config;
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
        offer->rewired = bus != config->panel.port.bus.kind;
    if (*given_at || !suits_bus(offer, setting))
        return 0;
    *given_at = xstrdup(chosen_at);
    return setting_apply(setting, config, value, why);
}

int product_apply(struct config *config, struct why *why)
{
    if (!*config->product)
        return 0;

    struct config_reader reader = {take_line, &(struct offer){config}};
    char *text = xstrdup(product_find(config->product, why)->settings);
    int r = config_read_text(&reader, text, config->product, why);
    free(text);
    return r;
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
