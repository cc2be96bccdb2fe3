/* oledd-setup, which oledd --setup runs: it finds the panel, saves it and starts the service. */
#include <stdio.h>
#include <sysexits.h>

#include "daemon/base/log.h"
#include "daemon/setup/adopt.h"
#include "daemon/setup/button_check.h"
#include "daemon/setup/save.h"
#include "daemon/setup/systemctl.h"
#include "daemon/setup/talk.h"
#include "proto/base/alloc.h"

enum { EXIT_BY_SIGNAL = 128 };

/* What setup changes on the machine, after the last question. */
struct system {
    struct saved_file file;
    struct panel_units units; /* Zeroed with --config, or if there are no such units. */
    const char *user;
    bool joins_group, has_disk_error;
};

static enum outcome choose_panel(struct session *session)
{
    enum outcome outcome = OUTCOME_OTHER_PANEL;

    for (; outcome == OUTCOME_OTHER_PANEL; session->is_looking_again = true) {
        outcome = find_panel(session);
        if (outcome == OUTCOME_DONE && !session->options->yes)
            outcome = compare_pictures(session);
    }
    if (outcome == OUTCOME_DONE)
        button_check_offer(session);
    return outcome;
}

/* False if the file is as it was, although it should change. */
static bool write_file(struct session *session, struct system *system)
{
    struct buffer text = {0};

    proposal_write(&session->proposal, &text);

    bool has_failed = saved_file_replace(&system->file, &text, &session->why) < 0;
    buffer_free(&text);
    system->has_disk_error = has_failed && system->file.is_replaced;
    if (has_failed)
        say("%s: %s.", system->has_disk_error ? "Warning" : "Setup cannot continue",
            session->why.text);
    return !has_failed || system->has_disk_error;
}

static void print_changes(const struct session *session, const struct saved_file *file)
{
    const char *path = session->proposal.path;

    say_nothing();
    if (!file->is_replaced)
        say("%s needs no change.", path);
    else if (file->backup)
        say("Wrote %s. The old file is now %s.", file->path, file->backup);
    else
        say("Wrote %s.", path);
    if (file->is_replaced)
        proposal_print(&session->proposal);
    if (session->options->yes)
        say("Please look at the panel. If the picture is wrong or missing, run setup again "
            "without --yes: it then tries other models.");
}

static void print_examples(const struct system *system, bool has_product)
{
    const char *panel = system->units.panel;
    bool needs_sudo = system->user && (system->joins_group || is_outside_group(system->user));
    char *oledctl = xasprintf("%soledctl%s%s", needs_sudo ? "sudo " : "", panel ? " --panel " : "",
                              panel ? panel : "");

    if (!has_product)
        say("If your panel is part of a HAT or a case with buttons, look for its name in the list "
            "from oledd --products.");
    say_nothing();
    say("Done: the panel shows this machine's status, now and after every boot. Try:");
    say_verbatim("%s text --ttl 10s Hello          # a message, for ten seconds", oledctl);
    say_verbatim("%s progress --ttl 10s 42 Copying # a progress bar", oledctl);
    say_verbatim("%s watch                         # the panel, in this terminal", oledctl);
    free(oledctl);
}

static int finish_with_service(const struct session *session, const struct system *system,
                               bool started)
{
    bool enabled = systemctl_enable(&system->units);

    if (system->joins_group && group_add(system->user))
        say("After the next login, %s can use oledctl without sudo.", system->user);
    if (started && enabled) {
        print_examples(system, *session->config->product);
        return EXIT_SUCCESS;
    }
    say("But the service %s. To see why, run:", started ? "is not enabled" : "shows no picture");
    say_verbatim("journalctl -e -u %s", system->units.service);
    return EXIT_FAILURE;
}

static int finish_without_service(const struct session *session)
{
    say_nothing();
    say("Done. To show the status pages, run:");
    say_verbatim("oledd --config %s", session->proposal.path);
    return EXIT_SUCCESS;
}

static int undo(struct system *system, enum outcome outcome)
{
    struct why why;
    bool restored = saved_file_restore(&system->file, &why) == 0;

    if (system->units.service)
        systemctl_resume(&system->units);
    if (restored)
        say("Setup has not changed the configuration.");
    else
        say("Warning: %s.", why.text);
    if (!restored && system->file.backup)
        say("The old configuration is in %s.", system->file.backup);
    if (talk_interrupted())
        return EXIT_BY_SIGNAL + talk_interrupted();
    return outcome == OUTCOME_BAD_CONFIG ? EX_CONFIG : EXIT_FAILURE;
}

static int set_up(struct session *session, struct system *system)
{
    const struct options *options = session->options;
    bool has_units = !options->has_config && systemctl_pause(&system->units, options->panel);
    enum outcome outcome = choose_panel(session);

    /* The service would drive the line that a drop-in names. */
    if (outcome == OUTCOME_DONE && !proposal_check_drop_ins(&session->proposal) && has_units)
        outcome = OUTCOME_BAD_CONFIG;
    system->user = has_units ? sudo_user() : NULL;
    system->joins_group =
        outcome == OUTCOME_DONE && system->user && is_outside_group(system->user) &&
        (options->yes || ask_yes("Add %s to the group %s, to use oledctl without sudo?",
                                 system->user, CLIENT_GROUP));
    trial_end(&session->trial);
    if (outcome != OUTCOME_DONE || talk_is_over() || !write_file(session, system))
        return undo(system, outcome);

    bool started = has_units && systemctl_start(&system->units);
    if (talk_is_over())
        return undo(system, outcome);
    print_changes(session, &system->file);

    int status =
        has_units ? finish_with_service(session, system, started) : finish_without_service(session);
    return system->has_disk_error ? EXIT_FAILURE : status;
}

static int run(const struct options *options)
{
    struct session session = {options, {options->source.path}};
    struct system system = {0};
    int status;

    talk_begin();
    if (options->product && !product_find(options->product, &session.why)) {
        log_error("no product is named \"%s\": %s", options->product, session.why.text);
        status = EXIT_USAGE;
    } else if (!adopt_overrides(&session.proposal, options)) {
        log_error(
            "--set expects SECTION.KEY=VALUE on one line, for example: --set panel.rotate=180");
        status = EXIT_USAGE;
    } else if (saved_file_open(&system.file, options->source.path, &session.why) < 0) {
        log_error("%s", session.why.text);
        status = EXIT_FAILURE;
    } else {
        session.proposal.text = buffer_text(&system.file.text);
        session.original = proposal_load(
            &(struct proposal){options->source.path, session.proposal.text}, &session.why);
        status = set_up(&session, &system);
    }
    config_free(session.original);
    config_free(session.config);
    proposal_free(&session.proposal);
    panel_units_free(&system.units);
    saved_file_free(&system.file);
    return status;
}

int main(int argc, char **argv)
{
    struct options options = {TASK_SETUP};
    int status = options_parse(&options, argc, argv) ? EXIT_SUCCESS : EXIT_USAGE;

    if (status == EXIT_SUCCESS && options.task == TASK_HELP)
        options_print_help();
    else if (status == EXIT_SUCCESS)
        status = run(&options);
    options_free(&options);
    return status;
}
