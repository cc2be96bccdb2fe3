/* What the steps of oledd --setup share. */
#pragma once

#include "daemon/service/command_line.h"
#include "daemon/setup/proposal.h"
#include "daemon/setup/trial.h"

struct session {
    const struct options *options;
    struct proposal proposal;
    struct config *config;   /* The proposal as it was last loaded, or NULL. */
    struct config *original; /* The file's own, or NULL if that has no panel or does not load. */
    bool is_looking_again;   /* The user has asked for another panel. */
    struct trial trial;
    struct why why;       /* For the last step that failed. */
    struct why bus_error; /* The last one that was printed. */
};

/* How a step ended. The step has already printed the reason. */
enum outcome {
    OUTCOME_DONE,
    OUTCOME_FAILED,
    OUTCOME_BAD_CONFIG,
    OUTCOME_OTHER_PANEL, /* The user wants to look again. */
};

/* Brings `config` up to date with the proposal. False, and NULL, on a mistake. */
static inline bool session_load(struct session *session)
{
    config_free(session->config);
    session->config = proposal_load(&session->proposal, &session->why);
    return session->config;
}

/* Fills in the proposal, and leaves the test card showing. The first time, it keeps a
 * configuration that works. */
enum outcome find_panel(struct session *session);

/* Corrects the proposal until the user says that the panel shows the same as the terminal. */
enum outcome compare_pictures(struct session *session);
