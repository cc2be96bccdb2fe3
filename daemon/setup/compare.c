#include <errno.h>
#include <stdio.h>

#include "daemon/setup/remedy.h"
#include "daemon/setup/session.h"
#include "daemon/setup/talk.h"
#include "proto/terminal.h"

static const char *const symptoms[SYMPTOM_COUNT] = {
    [SYMPTOM_NONE] = "Yes, the same",
    [SYMPTOM_DARK] = "Nothing is lit",
    [SYMPTOM_UPSIDE_DOWN] = "Upside down",
    [SYMPTOM_MIRRORED] = "Mirrored",
    [SYMPTOM_STRIPED] = "Striped, or half the height",
    [SYMPTOM_SHIFTED] = "Shifted, with noise at an edge",
    [SYMPTOM_SIDEWAYS] = "On its side",
    [SYMPTOM_OTHER] = "Cut off, or something else",
};

/* Each is its size as sold, then its model. */
static const char *const glasses[] = {
    "0.42\"  ssd1306-72x40",  "0.49\"  ssd1306-64x32",  "0.66\"  ssd1306-64x48",
    "0.69\"  ssd1306-96x16",  "0.91\"  ssd1306-128x32", "0.96\"  ssd1306-128x64",
    "0.96\"  ssd1315-128x64", "1.3\"   sh1106-128x64",  "1.3\"   sh1107-128x64",
    "1.5\"   sh1107-128x128", "1.54\"  ch1116-128x64",  "2.23\"  ssd1305-128x32",
    "2.42\"  ssd1309-128x64", "Look for another panel",
};

static enum outcome ask_for_model(struct proposal *proposal)
{
    int last = COUNT(glasses) - 1;

    say_nothing();

    int choice = ask_which("Which size is it, corner to corner?", glasses, last + 1, last);
    if (choice < 0 || choice == last)
        return choice < 0 ? OUTCOME_FAILED : OUTCOME_OTHER_PANEL;
    proposal_set_model(proposal, strrchr(glasses[choice], ' ') + 1);
    return OUTCOME_DONE;
}

static void tell_what_is_tried(const struct config *config)
{
    const struct setup *setup = &config->panel.setup;
    const char *name;
    unsigned buses;
    const struct module *usual = module_find(config->model, &name, &buses);
    bool is_adjusted = usual->column_offset != config->column_offset ||
                       usual->display_offset != config->display_offset ||
                       usual->com_pins != config->com_pins || usual->iref != config->iref;
    char turn[32] = "";

    if (setup->rotate)
        snprintf(turn, sizeof turn, ", turned by %d degrees", setup->rotate);
    say("Trying %s%s%s%s:", config->model, is_adjusted ? ", adjusted" : "", turn,
        setup->mirror ? ", mirrored" : "");
}

/* Returns what trial_begin does, or -EINVAL if the proposal does not load. */
static int show(struct session *session)
{
    if (!session_load(session))
        return -EINVAL;
    return trial_begin(&session->trial, session->config, &session->why);
}

/* A change that the rest of the configuration rules out is taken back. */
static enum outcome try_next(struct session *session, enum symptom symptom, remedies_tried *tried)
{
    struct proposal before = proposal_copy(&session->proposal);
    enum outcome outcome = OUTCOME_DONE;

    if (!remedy_apply(&session->proposal, session->config, symptom, tried))
        outcome = ask_for_model(&session->proposal);

    int r = outcome == OUTCOME_DONE ? show(session) : 0;
    if (r < 0 && r != -ENODEV && !talk_is_over()) {
        struct proposal refused = session->proposal;

        say("That cannot be tried: %s.", session->why.text);
        session->proposal = before;
        before = refused;
        r = show(session);
    }
    proposal_free(&before);
    return r < 0 ? OUTCOME_FAILED : outcome;
}

enum outcome compare_pictures(struct session *session)
{
    enum outcome outcome = OUTCOME_DONE;
    enum symptom last = SYMPTOM_NONE;
    remedies_tried tried = 0;

    while (outcome == OUTCOME_DONE) {
        say_nothing();
        tell_what_is_tried(session->config);
        terminal_print(&session->trial.card);
        if (last == SYMPTOM_DARK && session->config->panel.port.bus.kind != BUS_I2C)
            say("A loose wire goes unnoticed on this bus: check them too, above all D/C and RES.");

        int symptom = ask_which("Does the panel show this picture?", symptoms, SYMPTOM_COUNT, 0);
        if (symptom <= SYMPTOM_NONE)
            return symptom < 0 ? OUTCOME_FAILED : OUTCOME_DONE;
        last = symptom;
        outcome = try_next(session, symptom, &tried);
    }
    return outcome;
}
