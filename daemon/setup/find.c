/* Decides which panel to try: the configured one, a named product, or one that a search finds. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/config/settings.h"
#include "daemon/panel/probe/machine.h"
#include "daemon/setup/adopt.h"
#include "daemon/setup/bus_users.h"
#include "daemon/setup/command.h"
#include "daemon/setup/enable.h"
#include "daemon/setup/search.h"
#include "daemon/setup/talk.h"

enum { CHOICES_MAX = 32, NODE_POLLS = 30, NODE_POLL_MS = 100 };

static enum outcome report_failure(const struct session *session, enum outcome outcome)
{
    if (!talk_is_over())
        say("%s: %s.",
            outcome == OUTCOME_BAD_CONFIG ? "Please fix the configuration first"
                                          : "Setup cannot continue",
            session->why.text);
    return outcome;
}

static bool is_missing(const char *device)
{
    return *device == '/' && access(device, F_OK) < 0 && errno == ENOENT;
}

static enum enabled enable_bus(const struct session *session, enum wire wire, const char *device)
{
    if (session->options->yes) {
        enable_explain(wire);
        return ENABLED_NOT;
    }

    enum enabled enabled = enable_offer(wire);
    for (int i = 0; enabled == ENABLED_NOW && is_missing(device) && i < NODE_POLLS; i++)
        talk_wait(-1, NODE_POLL_MS);
    if (enabled == ENABLED_NOT || !is_missing(device))
        return enabled == ENABLED_NOT ? ENABLED_NOT : ENABLED_NOW;
    say("Now " THEN_AGAIN ".");
    return ENABLED_AT_REBOOT;
}

static bool ensure_bus(const struct session *session)
{
    const char *device = session->config->device;
    bool is_i2c = session->config->panel.port.bus.kind == BUS_I2C;

    if (!is_missing(device))
        return true;
    say("%s is switched off: there is no %s.", is_i2c ? "I2C" : "SPI", device);
    return enable_bus(session, is_i2c ? WIRE_I2C : WIRE_SPI, device) == ENABLED_NOW;
}

static bool load_with_overrides(struct session *session)
{
    adopt_overrides(&session->proposal, session->options);
    return session_load(session);
}

/* The question gives time to read the warning, before the test card scrolls it away. */
static bool confirm_bus_users(const struct session *session)
{
    return !bus_users_tell(session->config) || session->options->yes || ask_yes("Continue?");
}

static enum outcome start_trial(struct session *session)
{
    if (!load_with_overrides(session))
        return report_failure(session, OUTCOME_BAD_CONFIG);
    if (!ensure_bus(session) || !confirm_bus_users(session))
        return OUTCOME_FAILED;

    int r = trial_begin(&session->trial, session->config, &session->why);
    if (r == -ENODEV)
        return OUTCOME_FAILED;
    return r < 0 ? report_failure(session, OUTCOME_FAILED) : OUTCOME_DONE;
}

static void announce_product(struct session *session, const struct product *product)
{
    say("Product: %s. %s", product->title, product->note);
    adopt_product(session, product);
}

/* A panel may have either address. False if what answers there must be left alone. */
static bool find_address(struct session *session, bool is_named)
{
    struct candidate found;

    if (session->config->panel.port.bus.kind != BUS_I2C)
        return true;

    enum search_result result = search_addresses(session, is_named, &found);
    if (result == SEARCH_FOUND && found.answer.address != session->config->panel.port.bus.address) {
        adopt_place(session, &found.adapter, found.answer.address);
        return load_with_overrides(session);
    }
    return result != SEARCH_REFUSED;
}

static enum outcome try_product(struct session *session, const struct product *product,
                                bool is_named)
{
    adopt_nothing(session);
    announce_product(session, product);
    if (session->options->bus)
        proposal_set(&session->proposal, "panel", "device", session->options->bus);
    if (!load_with_overrides(session))
        return report_failure(session, OUTCOME_BAD_CONFIG);
    return ensure_bus(session) && find_address(session, is_named) ? start_trial(session)
                                                                  : OUTCOME_FAILED;
}

static const struct product *expected_product(const struct session *session)
{
    return session->options->panel || session->options->bus ? NULL : product_recognise();
}

static enum outcome try_found_panel(struct session *session, const struct candidate *found)
{
    const struct product *product = expected_product(session);

    if (product)
        announce_product(session, product);
    adopt_model(session, &found->answer, product);
    adopt_place(session, &found->adapter, found->answer.address);
    return start_trial(session);
}

static enum outcome explain_no_panel(const struct session *session, bool is_off)
{
    bool may_be_off = machine_has_tree() && !machine_has("compatible", RASPBERRY_PI);

    if (!is_off)
        say("If your panel has four pins, check that GND, VCC, SCL and SDA each go to the pin of "
            "the same name. Their order differs between modules.");
    say("A search cannot find a panel on SPI, or some HATs. Look for yours in the list from oledd "
        "--products, then run:");
    say_verbatim("sudo oledd --setup --product NAME");
    if (!is_off && may_be_off) {
        say("The I2C bus on your pin header may also be switched off. oledd --probe lists the "
            "buses that are on.");
        enable_bus(session, WIRE_I2C, "");
    }
    return OUTCOME_FAILED;
}

/* A panel on SPI never answers. One on I2C does not answer while its reset line is low. */
static bool is_hidden_from_search(const struct product *product)
{
    struct config *config = product_config(product);
    const struct port_config *port = &config->panel.port;
    bool is_hidden = port->bus.kind != BUS_I2C || port->pins[PIN_RESET].name[0];

    config_free(config);
    return is_hidden;
}

static enum outcome offer_hidden_products(struct session *session, bool is_off)
{
    const struct product *offered[CHOICES_MAX];
    const char *choices[CHOICES_MAX + 2];
    int count = 0;

    for (const struct product *each = products; each->name && count < CHOICES_MAX; each++) {
        if (is_hidden_from_search(each)) {
            offered[count] = each;
            choices[count++] = each->title;
        }
    }
    choices[count] =
        "An SPI module with seven pins, D/C on " SPI_MODULE_DC " and RES on " SPI_MODULE_RESET;
    choices[count + 1] = "None of these";
    say_nothing();

    int choice = ask_which("A search cannot find these panels. Is yours one of them?", choices,
                           count + 2, count + 1);
    if (choice < 0 || choice > count)
        return choice < 0 ? OUTCOME_FAILED : explain_no_panel(session, is_off);
    if (choice < count)
        return try_product(session, offered[choice], false);
    adopt_spi_module(session);
    return start_trial(session);
}

/* Returns OUTCOME_OTHER_PANEL to search again, after a bus was switched on. */
static enum outcome handle_no_answer(struct session *session, bool is_off)
{
    enum enabled enabled = ENABLED_NOT;

    if (enable_needs_module()) {
        say("The kernel has I2C buses, but the module i2c-dev is not loaded. To load it, run:");
        say_verbatim("sudo modprobe i2c-dev");
    } else if (is_off) {
        say("I2C, which most panels use, is switched off.");
        enabled = enable_bus(session, WIRE_I2C, USUAL_BUS);
    } else {
        say("No panel answers on I2C.");
    }
    if (enabled != ENABLED_NOT)
        return enabled == ENABLED_NOW ? OUTCOME_OTHER_PANEL : OUTCOME_FAILED;
    return session->options->yes ? explain_no_panel(session, is_off)
                                 : offer_hidden_products(session, is_off);
}

static enum search_result search_with(struct session *session, const struct config *wiring,
                                      struct candidate *found)
{
    const struct product *product = expected_product(session);
    struct config *own = product ? product_config(product) : NULL;
    const struct config *expected = own ? own : session->config;
    enum search_result result =
        search_buses(session, wiring, expected ? expected->device : USUAL_BUS, found);

    config_free(own);
    return result;
}

static enum outcome search_once(struct session *session, const struct config *wiring)
{
    struct candidate found;
    enum search_result result = search_with(session, wiring, &found);

    if (result == SEARCH_FOUND)
        return try_found_panel(session, &found);
    if (result == SEARCH_FAILED || talk_is_over())
        return report_failure(session, OUTCOME_FAILED);
    if (result == SEARCH_REFUSED)
        return session->options->yes ? OUTCOME_FAILED : offer_hidden_products(session, false);
    return handle_no_answer(session,
                            result == SEARCH_NO_BUS ||
                                (machine_has("compatible", RASPBERRY_PI) && is_missing(USUAL_BUS)));
}

/* The settings that apply to any panel that is found, or NULL if they have a mistake. */
static struct config *load_without_panel(struct session *session)
{
    struct proposal proposal = proposal_copy(&session->proposal);

    proposal_forget_panel(&proposal);
    proposal_set_model(&proposal, USUAL_MODEL);
    adopt_overrides(&proposal, session->options);

    struct config *config = proposal_load(&proposal, &session->why);
    proposal_free(&proposal);
    return config;
}

/* The search replaces a faulty line of [panel], so say which it was. A missing model has no line.
 */
static void print_faulty_line(struct session *session)
{
    const char *path = session->proposal.path, *text = session->why.text;

    if (!session_load(session) && starts_with(text, path) && text[strlen(path)] == ':' &&
        isdigit((unsigned char)text[strlen(path) + 1]))
        say("Searching for the panel, because a line has a mistake: %s.", text);
}

/* Whether the file's GPIO lines may belong to the I2C panel that a search finds. */
static bool pins_suit_search(const struct session *session)
{
    const struct config *original = session->original;
    const struct product *product = expected_product(session);
    struct proposal proposal = {session->proposal.path, session->proposal.text};
    struct why unused;

    if (product && !(original && streq(original->product, product->name)))
        return false;
    if (original)
        return !session->is_looking_again && original->panel.port.bus.kind == BUS_I2C;

    /* With no model that loads, another bus or a D/C line shows that they are not for I2C. */
    proposal_set_model(&proposal, USUAL_MODEL);
    for (const char *const *key = WORDS("device", "address", "rotate", "mirror"); *key; key++)
        proposal_set(&proposal, "panel", *key, "");

    struct config *config = proposal_load(&proposal, &unused);
    bool suit =
        config && config->panel.port.bus.kind == BUS_I2C && !config->panel.port.bus.dc.name[0];
    config_free(config);
    proposal_free(&proposal);
    return suit;
}

static enum outcome search_for_panel(struct session *session)
{
    enum outcome outcome = OUTCOME_OTHER_PANEL;
    struct config *wiring = load_without_panel(session);

    if (!wiring)
        return report_failure(session, OUTCOME_BAD_CONFIG);
    print_faulty_line(session);
    if (!pins_suit_search(session)) {
        proposal_forget_pins(&session->proposal);
        config_free(wiring);
        wiring = load_without_panel(session);
    }
    while (wiring && outcome == OUTCOME_OTHER_PANEL)
        outcome = search_once(session, wiring);
    config_free(wiring);
    return outcome == OUTCOME_OTHER_PANEL ? report_failure(session, OUTCOME_BAD_CONFIG) : outcome;
}

/* OUTCOME_OTHER_PANEL if no panel is configured, or it is not there. */
static enum outcome try_configured_panel(struct session *session)
{
    bool yes = session->options->yes;

    if (!session_load(session) || (session->config->panel.port.bus.kind == BUS_SIM && !yes))
        return OUTCOME_OTHER_PANEL;
    if (!is_configured_place(session) && !find_address(session, false)) /* It is from --set. */
        return OUTCOME_FAILED;

    const char *place = session->config->places[setting_find("panel", "model") - settings];
    int r = trial_begin(&session->trial, session->config, &session->why);
    if (r == -EINTR || (r == -EBUSY && !yes))
        return report_failure(session, OUTCOME_FAILED);
    if (r == -ENODEV) {
        session->bus_error = session->why;
        say("Cannot reach the panel that is set in %s.", place);
        return OUTCOME_OTHER_PANEL;
    }
    say("%s the panel that is set in %s.", yes ? "Keeping" : "Starting with", place);
    return confirm_bus_users(session) ? OUTCOME_DONE : OUTCOME_FAILED;
}

enum outcome find_panel(struct session *session)
{
    const struct options *options = session->options;
    enum outcome outcome = OUTCOME_OTHER_PANEL;

    if (!options->has_config && enable_needs_module())
        command_run(COMMAND_SILENT, WORDS("modprobe", "i2c-dev"));
    if (session->is_looking_again) {
        trial_end(&session->trial);
        adopt_nothing(session);
        proposal_forget_panel(&session->proposal);
    } else if (options->product) {
        return try_product(session, product_find(options->product, &session->why), true);
    } else if (!options->bus) {
        outcome = try_configured_panel(session);
    }
    return outcome == OUTCOME_OTHER_PANEL ? search_for_panel(session) : outcome;
}
