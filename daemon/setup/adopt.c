#include "daemon/setup/adopt.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/config/settings.h"
#include "daemon/panel/probe/machine.h"
#include "proto/base/alloc.h"

/* Returns 0 unless the device tree has all of the product's signs. */
static int count_matching_signs(const struct product *product)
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
        int count = count_matching_signs(product);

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

/* The old panel's settings would override the product's, so they go. Preferences such as brightness
 * stay: those are the settings that a reload can change. */
static void replace_panel(struct proposal *proposal, const struct product *product,
                          const struct config *before)
{
    struct config *own = product_config(product);

    if (is_same_panel(before, own))
        proposal_forget_module(proposal);
    else
        proposal_forget_panel(proposal);
    for (const struct setting *setting = settings; setting->key; setting++)
        if (own->places[setting - settings] && !setting->live)
            proposal_set(proposal, setting->section, setting->key, "");
    proposal_set(proposal, "panel", "product", product->name);
    config_free(own);
}

void adopt_nothing(struct session *session)
{
    proposal_free(&session->proposal);
    adopt_overrides(&session->proposal, session->options);
}

void adopt_product(struct session *session, const struct product *product)
{
    bool has_panel = session_load(session);

    if (has_panel && streq(session->config->product, product->name))
        return;
    proposal_set(&session->proposal, "panel", "product", product->name);
    proposal_forget_pins(&session->proposal);
    if (has_panel || !session_load(session))
        replace_panel(&session->proposal, product, session->config);
}

void adopt_spi_module(struct session *session)
{
    struct proposal *proposal = &session->proposal;
    const struct config *original = session->original;

    adopt_nothing(session);
    if (original && (session->is_looking_again || original->panel.port.bus.kind != BUS_SPI))
        proposal_forget_pins(proposal);
    proposal_forget_panel(proposal);
    proposal_set_model(proposal, USUAL_MODEL);
    if (!session_load(session) || !session->config->panel.port.bus.dc.name[0]) {
        proposal_set(proposal, "gpio", "dc", SPI_MODULE_DC);
        proposal_set(proposal, "gpio", "reset", SPI_MODULE_RESET);
    }
    proposal_set(proposal, "panel", "bus", "spi");
    proposal_set(proposal, "panel", "spi_speed", "2MHz"); /* Every chip can do this. */
}

static bool loads_as_i2c(struct session *session)
{
    return session_load(session) && session->config->panel.port.bus.kind == BUS_I2C;
}

void adopt_model(struct session *session, const struct answer *answer, bool is_recognised)
{
    enum family family = answer->guess.family;

    if (loads_as_i2c(session) &&
        (!family || family == session->config->panel.setup.module.chip->family))
        return;
    if (session->original)
        proposal_forget_pins(&session->proposal);
    if (session->original && *session->original->product && !is_recognised)
        proposal_forget_panel(&session->proposal);
    proposal_set_model(&session->proposal, answer_model(answer));
    if (loads_as_i2c(session))
        return;
    proposal_forget_panel(&session->proposal);
    proposal_set_model(&session->proposal, answer_model(answer));
}

void adopt_place(struct session *session, const struct adapter *adapter, int address)
{
    const struct config *config = session_load(session) ? session->config : NULL;
    char *device = stable_bus_name(adapter), text[8];

    snprintf(text, sizeof text, "0x%02x", address);
    if (!config || !streq(config->device, device))
        proposal_set(&session->proposal, "panel", "device", device);
    if (!config || config->panel.port.bus.address != address)
        proposal_set(&session->proposal, "panel", "address", text);
    free(device);
}

bool adopt_overrides(struct proposal *proposal, const struct options *options)
{
    for (const char **override = options->source.overrides; *override; override++)
        if (!proposal_set_text(proposal, *override))
            return false;
    return true;
}
