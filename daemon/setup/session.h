/* What the steps of oledd --setup share. */
#pragma once

#include "daemon/service/command_line.h"
#include "daemon/setup/proposal.h"
#include "daemon/setup/trial.h"

struct session {
    const struct options *options;
    struct draft draft;
    struct config *config; /* What the draft came to when it was last loaded, or NULL. */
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

/* Brings `config` up to date with the draft. False, and NULL, on a mistake. */
static inline bool session_load(struct session *session)
{
    config_free(session->config);
    session->config = draft_load(&session->draft, &session->why);
    return session->config;
}

/* Fills in the draft, and leaves the test card showing. Unless `afresh`, a configuration that works
 * is kept. */
enum outcome find_panel(struct session *session, bool afresh);

/* Corrects the draft until the owner sees on the glass what the terminal shows. */
enum outcome compare_pictures(struct session *session);
