/* What the steps of oledd --setup share. */
#pragma once

#include "daemon/service/command_line.h"
#include "daemon/setup/proposal.h"
#include "daemon/setup/trial.h"

struct session {
    const struct options *options;
    struct proposal proposal;
    struct config *config; /* What the proposal came to when it was last loaded, or NULL. */
    struct trial trial;
    struct why why; /* For the last step that failed. */
};

/* A step has said all that there is to say about how it ended. */
enum outcome {
    OUTCOME_DONE,
    OUTCOME_FAILED,
    OUTCOME_BAD_CONFIG,
    OUTCOME_OTHER_PANEL, /* The owner wants to look again. */
};

/* Brings `config` up to date with the proposal. False, and NULL, on a mistake. */
static inline bool session_load(struct session *session)
{
    config_free(session->config);
    session->config = proposal_load(&session->proposal, &session->why);
    return session->config;
}

/* Fills in the proposal, and leaves the test card showing. Unless `afresh`, a configuration that
 * works is kept. */
enum outcome find_panel(struct session *session, bool afresh);

/* Corrects the proposal until the owner sees on the glass what the terminal shows. */
enum outcome compare_pictures(struct session *session);
