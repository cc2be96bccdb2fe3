#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/config/settings.h"
#include "daemon/panel/bus/device.h"
#include "daemon/panel/probe/machine.h"
#include "daemon/setup/adopt.h"
#include "daemon/setup/bus_users.h"
#include "daemon/setup/command.h"
#include "daemon/setup/enable.h"
#include "daemon/setup/talk.h"
#include "daemon/setup/wake_probe.h"
#include "proto/base/alloc.h"

#define USUAL_BUS ADAPTER_NODE "1"

enum { CHOICES_MOST = 32, NODE_PATIENCE = 30, NODE_POLL_MS = 100 };

struct found {
    const struct adapter *adapter;
    const struct answer *answer;
};

static enum outcome fail(const struct session *session, enum outcome outcome)
{
    if (!talk_is_over())
        say("%s: %s.",
            outcome == OUTCOME_BAD_CONFIG ? "Please mend this first" : "That did not work",
            session->why.text);
    return outcome;
}

static bool is_missing(const char *device)
{
    return *device == '/' && access(device, F_OK) < 0;
}

static enum enabled switch_on(const struct session *session, enum wire wire, const char *device)
{
    if (session->options->yes) {
        enable_explain(wire);
        return ENABLED_NOT;
    }

    enum enabled enabled = enable_offer(wire);
    for (int i = 0; enabled == ENABLED_NOW && is_missing(device) && i < NODE_PATIENCE; i++)
        talk_wait(-1, NODE_POLL_MS);
    if (enabled == ENABLED_NOT || !is_missing(device))
        return enabled == ENABLED_NOT ? ENABLED_NOT : ENABLED_NOW;
    say("Now " THEN_AGAIN ".");
    return ENABLED_AT_REBOOT;
}

static bool has_bus(const struct session *session)
{
    const char *device = session->config->device;
    bool is_i2c = session->config->panel.port.bus.kind == BUS_I2C;

    if (!is_missing(device))
        return true;
    say("%s is switched off: there is no %s.", is_i2c ? "I2C" : "SPI", device);
    return switch_on(session, is_i2c ? WIRE_I2C : WIRE_SPI, device) == ENABLED_NOW;
}

static bool load_with_overrides(struct session *session)
{
    adopt_overrides(&session->proposal, session->options);
    return session_load(session);
}

/* The test card would push the warning off a small terminal, so it waits to be read. */
static bool goes_on_despite_bus_users(const struct session *session)
{
    return !bus_users_tell(session->config) || session->options->yes || ask_yes("Go on?");
}

static enum outcome light(struct session *session)
{
    if (!load_with_overrides(session))
        return fail(session, OUTCOME_BAD_CONFIG);
    if (!has_bus(session) || !goes_on_despite_bus_users(session))
        return OUTCOME_FAILED;
    if (trial_begin(&session->trial, session->config, &session->why) < 0)
        return fail(session, OUTCOME_FAILED);
    return OUTCOME_DONE;
}

static void introduce(struct session *session, const struct product *product)
{
    say("Product: %s. %s", product->title, product->note);
    adopt_product(session, product);
}

/* A product may have either address. */
static void find_address(struct session *session)
{
    int usual = session->config->panel.port.bus.address - FIRST_ADDRESS;
    struct survey survey;
    struct why unused;

    if (wake_and_survey(&session->config->panel.port, &survey, session->config->device, &unused) <
        0)
        return;
    if (survey.buses->answers[usual].status < 0 && survey.buses->answers[!usual].status >= 0)
        adopt_answer(session, &survey.buses->adapter, &survey.buses->answers[!usual]);
    survey_free(&survey);
}

static enum outcome take_product(struct session *session, const struct product *product)
{
    introduce(session, product);
    if (session->options->bus)
        proposal_set(&session->proposal, "panel", "device", session->options->bus);
    if (!load_with_overrides(session))
        return fail(session, OUTCOME_BAD_CONFIG);
    if (!has_bus(session))
        return OUTCOME_FAILED;
    if (session->config->panel.port.bus.kind == BUS_I2C)
        find_address(session);
    return light(session);
}

static bool is_free(const struct adapter *adapter, int address, struct why *why)
{
    struct device_lock lock = {0};
    bool locked = device_lock(&lock, adapter->device, address, why) != -EBUSY;

    device_unlock(&lock);
    return locked;
}

/* Tells, too, what stood in the way at any address. */
static int gather(const struct survey *survey, struct found found[CHOICES_MOST])
{
    struct why told = {""};
    int count = 0;

    for (const struct surveyed *bus = survey->buses; bus < survey->buses + survey->count; bus++) {
        for (const struct answer *at = bus->answers; at < bus->answers + ADDRESS_COUNT; at++) {
            struct why why = at->why;

            if (at->status >= 0 && is_free(&bus->adapter, at->address, &why)) {
                if (count < CHOICES_MOST)
                    found[count++] = (struct found){&bus->adapter, at};
            } else if (at->status != -ENXIO && !streq(why.text, told.text)) {
                say("Note: %s.", why.text);
                told = why;
            }
        }
    }
    return count;
}

/* The one on the expected bus; or else the first that answers as a panel's chip does. */
static int likeliest(const struct found *found, int count, const char *expected)
{
    int best = 0, most = 0;

    for (int i = 0; i < count; i++) {
        int score = 2 * streq(found[i].adapter->device, expected) + !!found[i].answer->guess.model;

        best = score > most ? i : best;
        most = MAX(most, score);
    }
    return best;
}

static char *describe(const struct found *found)
{
    const char *name = found->adapter->name;

    return xasprintf("0x%02x on %s%s%s", found->answer->address, found->adapter->device,
                     *name ? ", " : "", name);
}

static int choose(const struct session *session, const struct found *found, int count)
{
    const char *expected = session->config ? session->config->device : USUAL_BUS;
    int choice = likeliest(found, count, expected);
    char *places[CHOICES_MOST];

    for (int i = 0; i < count; i++)
        places[i] = describe(&found[i]);
    if (count > 1 && !session->options->yes)
        choice = ask_which("Several panels answer. Which is this one?", (const char **)places,
                           count, choice);
    else
        say("Found a panel at %s.", places[choice]);
    for (int i = 0; i < count; i++)
        free(places[i]);
    return choice;
}

static enum outcome take_found(struct session *session, const struct found *found, int count)
{
    const struct options *options = session->options;
    const struct product *product = options->panel || options->bus ? NULL : product_recognise();

    if (product)
        introduce(session, product);
    session_load(session);

    int choice = choose(session, found, count);
    if (choice < 0)
        return OUTCOME_FAILED;
    adopt_answer(session, found[choice].adapter, found[choice].answer);
    return light(session);
}

static enum outcome give_up(const struct session *session, bool is_off)
{
    bool may_be_off = machine_has_tree() && !machine_has("compatible", RASPBERRY_PI);

    if (!is_off)
        say("If your panel has four pins, check that GND, VCC, SCL and SDA each go to their "
            "namesake; their order differs between modules.");
    say("A panel on SPI cannot answer, and some HATs do not until they are named. oledd --products "
        "lists the names, for:");
    say_verbatim("sudo oledd --setup --product NAME");
    if (!is_off && may_be_off) {
        say("Your header's bus may also be switched off: oledd --probe lists those that are on.");
        switch_on(session, WIRE_I2C, "");
    }
    return OUTCOME_FAILED;
}

/* On SPI nothing answers, and on I2C nothing whose reset line is still low. */
static bool may_be_silent(const struct product *product)
{
    struct config *config = product_config(product);
    const struct port_config *port = &config->panel.port;
    bool silent = port->bus.kind != BUS_I2C || port->pins[PIN_RESET].name[0];

    config_free(config);
    return silent;
}

static enum outcome offer_silent(struct session *session, bool is_off)
{
    const struct product *offered[CHOICES_MOST];
    const char *choices[CHOICES_MOST + 2];
    int count = 0;

    for (const struct product *each = products; each->name && count < CHOICES_MOST; each++) {
        if (may_be_silent(each)) {
            offered[count] = each;
            choices[count++] = each->title;
        }
    }
    choices[count] =
        "An SPI module with seven pins, D/C on " SPI_MODULE_DC " and RES on " SPI_MODULE_RESET;
    choices[count + 1] = "None of these";
    say_nothing();

    int choice = ask_which("These cannot be found by searching. Is yours among them?", choices,
                           count + 2, count + 1);
    if (choice < 0 || choice > count)
        return choice < 0 ? OUTCOME_FAILED : give_up(session, is_off);
    if (choice < count)
        return take_product(session, offered[choice]);
    adopt_spi_module(session);
    return light(session);
}

static bool i2c_is_off(const struct survey *survey)
{
    return !survey_searched(survey) ||
           (machine_has("compatible", RASPBERRY_PI) && is_missing(USUAL_BUS));
}

/* OUTCOME_OTHER_PANEL if a bus has just come on. */
static enum outcome do_without(struct session *session, bool is_off)
{
    enum enabled enabled = ENABLED_NOT;

    if (enable_needs_module()) {
        say("The kernel has I2C buses, but the module i2c-dev is not loaded:");
        say_verbatim("sudo modprobe i2c-dev");
    } else if (is_off) {
        say("I2C, which most panels use, is switched off.");
        enabled = switch_on(session, WIRE_I2C, USUAL_BUS);
    } else {
        say("No panel answers on I2C.");
    }
    if (enabled != ENABLED_NOT)
        return enabled == ENABLED_NOW ? OUTCOME_OTHER_PANEL : OUTCOME_FAILED;
    return session->options->yes ? give_up(session, is_off) : offer_silent(session, is_off);
}

static enum outcome search(struct session *session, const struct port_config *wiring)
{
    struct found found[CHOICES_MOST];
    struct survey survey;

    if (wake_and_survey(wiring, &survey, session->options->bus, &session->why) < 0)
        return fail(session, OUTCOME_FAILED);

    int count = gather(&survey, found);
    enum outcome outcome =
        count > 0 ? take_found(session, found, count) : do_without(session, i2c_is_off(&survey));
    survey_free(&survey);
    return outcome;
}

/* What holds whatever panel is found, or NULL if that does not load. */
static struct config *load_rest(struct session *session)
{
    struct proposal proposal = proposal_copy(&session->proposal);

    proposal_forget_panel(&proposal);
    proposal_set_model(&proposal, USUAL_MODEL);
    adopt_overrides(&proposal, session->options);

    struct config *config = proposal_load(&proposal, &session->why);
    proposal_free(&proposal);
    return config;
}

/* The search replaces a panel's lines that do not load. The lack of a model is on no line. */
static void tell_of_faulty_line(struct session *session)
{
    const char *path = session->proposal.path, *text = session->why.text;

    if (!session_load(session) && starts_with(text, path) && text[strlen(path)] == ':' &&
        isdigit((unsigned char)text[strlen(path) + 1]))
        say("Looking for the panel afresh, because of %s.", text);
}

static enum outcome search_afresh(struct session *session)
{
    struct config *rest = load_rest(session);
    enum outcome outcome = OUTCOME_OTHER_PANEL;

    if (!rest)
        return fail(session, OUTCOME_BAD_CONFIG);
    tell_of_faulty_line(session);
    while (outcome == OUTCOME_OTHER_PANEL)
        outcome = search(session, &rest->panel.port);
    config_free(rest);
    return outcome;
}

/* OUTCOME_OTHER_PANEL if no panel is configured, or it is not there. */
static enum outcome keep(struct session *session)
{
    bool yes = session->options->yes;

    if (!session_load(session) || (session->config->panel.port.bus.kind == BUS_SIM && !yes))
        return OUTCOME_OTHER_PANEL;

    const char *place = session->config->places[setting_find("panel", "model") - settings];
    int r = trial_begin(&session->trial, session->config, &session->why);
    if (r == -EINTR || (r == -EBUSY && !yes))
        return fail(session, OUTCOME_FAILED);
    if (r < 0 && r != -EBUSY) {
        say("The panel of %s is out of reach: %s.", place, session->why.text);
        return OUTCOME_OTHER_PANEL;
    }
    say("Keeping the panel of %s.", place);
    return goes_on_despite_bus_users(session) ? OUTCOME_DONE : OUTCOME_FAILED;
}

enum outcome find_panel(struct session *session, bool afresh)
{
    const struct options *options = session->options;
    enum outcome outcome = OUTCOME_OTHER_PANEL;

    if (!options->has_config && enable_needs_module())
        command_run(COMMAND_SILENT, WORDS("modprobe", "i2c-dev"));
    if (afresh) {
        trial_end(&session->trial);
        proposal_forget_panel(&session->proposal);
    } else if (options->product) {
        return take_product(session, product_find(options->product, &session->why));
    } else if (!options->bus) {
        outcome = keep(session);
    }
    return outcome == OUTCOME_OTHER_PANEL ? search_afresh(session) : outcome;
}
