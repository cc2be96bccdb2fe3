#include "daemon/setup/adopt.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/config/settings.h"
#include "daemon/panel/probe/machine.h"
#include "proto/base/alloc.h"

/* 0 unless all of them hold. */
static int count_signs(const struct product *product)
{
    char *signs = xstrdup(product->signs), *rest = signs, *pattern;
    int count = 0;

    while (count >= 0 && (pattern = strsep(&rest, " "))) {
        const char *property = strsep(&pattern, "=");

        count = pattern && machine_has(property, pattern) ? count + 1 : -1;
    }
    free(signs);
    return MAX(count, 0);
}

const struct product *product_recognise(void)
{
    const struct product *best = NULL;
    int most = 0;

    for (const struct product *product = products; product->name; product++) {
        int count = count_signs(product);

        best = count > most ? product : best;
        most = MAX(most, count);
    }
    return best;
}

/* Whether the product only gives a name to the panel that is configured. */
static bool is_same_panel(const struct config *before, const struct config *own)
{
    return before && !*before->product && before->panel.port.bus.kind == own->panel.port.bus.kind &&
           streq(before->panel.setup.module.name, own->panel.setup.module.name);
}

/* The lines for the panel before would prevail over the product's. Tastes, such as brightness, are
 * what a reload can change, and they stay. */
static void make_way_for(struct draft *draft, const struct product *product,
                         const struct config *before)
{
    struct config *own = product_config(product);

    if (is_same_panel(before, own))
        draft_forget_module(draft);
    else
        draft_forget_panel(draft);
    for (const struct setting *setting = settings; setting->key; setting++)
        if (own->places[setting - settings] && !setting->live)
            draft_set(draft, setting->section, setting->key, "");
    draft_set(draft, "panel", "product", product->name);
    config_free(own);
}

void adopt_product(struct session *session, const struct product *product)
{
    bool has_panel = session_load(session);

    if (has_panel && streq(session->config->product, product->name))
        return;
    draft_set(&session->draft, "panel", "product", product->name);
    if (has_panel || !session_load(session))
        make_way_for(&session->draft, product, session->config);
}

void adopt_spi_module(struct session *session)
{
    struct draft *draft = &session->draft;

    draft_forget_panel(draft);
    draft_set_model(draft, USUAL_MODEL);
    if (!session_load(session) || !session->config->panel.port.bus.dc.name[0]) {
        draft_set(draft, "gpio", "dc", SPI_MODULE_DC);
        draft_set(draft, "gpio", "reset", SPI_MODULE_RESET);
    }
    draft_set(draft, "panel", "bus", "spi");
    draft_set(draft, "panel", "spi_speed",
              "2MHz"); /* The slowest chip's, as it is not known yet. */
}

static bool loads_as_i2c(struct session *session)
{
    return session_load(session) && session->config->panel.port.bus.kind == BUS_I2C;
}

static void adopt_model(struct session *session, const struct answer *answer)
{
    enum family family = answer->guess.family;

    if (loads_as_i2c(session) &&
        (!family || family == session->config->panel.setup.module.chip->family))
        return;
    draft_set_model(&session->draft, answer_model(answer));
    if (loads_as_i2c(session))
        return;
    draft_forget_panel(&session->draft);
    draft_set_model(&session->draft, answer_model(answer));
}

void adopt_answer(struct session *session, const struct adapter *adapter,
                  const struct answer *answer)
{
    char *device = survey_lasting_name(adapter), address[8];

    if (!session->options->product)
        adopt_model(session, answer);

    const struct config *config = session_load(session) ? session->config : NULL;
    snprintf(address, sizeof address, "0x%02x", answer->address);
    if (!config || !streq(config->device, device))
        draft_set(&session->draft, "panel", "device", device);
    if (!config || config->panel.port.bus.address != answer->address)
        draft_set(&session->draft, "panel", "address", address);
    free(device);
}

bool adopt_overrides(struct draft *draft, const struct options *options)
{
    for (const char **override = options->source.overrides; *override; override++)
        if (!draft_set_text(draft, *override))
            return false;
    return true;
}
