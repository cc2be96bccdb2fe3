/* Reads a state file into the scene a part at a time, so that clients can be served in between.
 * What is in the scene already prevails, and so does what clients change meanwhile. */
#pragma once

#include <stdio.h>

#include "daemon/scene/director.h"
#include "daemon/state/record.h"

/* Set the first three fields, and zero the rest. */
struct restorer {
    struct director *director;
    FILE *file;
    bool is_kept_file; /* The file is that of what is kept. */

    struct why problem; /* With the first line that could not be used; empty if there was none. */

    struct moment moment;
    int line, format;
    usec_t saved;                /* When, by the present clock. */
    char screen[LIMIT_NAME + 1]; /* That items belong to, or empty. */
    bool is_outdated;            /* That screen. */
    bool has_ended;
};

/* Reads lines until they come to `bytes`, and passes over those that it cannot use. False once
 * there are no more. */
bool restorer_step(struct restorer *restorer, const struct moment *moment, size_t bytes);
