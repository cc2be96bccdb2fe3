/* Reads a state file into the scene a part at a time, so that clients can be served in between.
 * What is already in the scene, and what clients change meanwhile, overrides the file. */
#pragma once

#include <stdio.h>

#include "daemon/scene/director.h"
#include "daemon/state/record.h"

/* Set the first three fields, and zero the rest. */
struct restorer {
    struct director *director;
    FILE *file;
    bool is_kept_file; /* It is the .kept file, which survives a reboot. */

    struct why problem; /* The error in the first bad line, or empty. */

    struct moment moment;
    int line, format;
    usec_t saved;                /* When it was saved, on today's monotonic clock. */
    char screen[LIMIT_NAME + 1]; /* The screen that the next items belong to, or empty. */
    bool is_outdated;            /* Its items in this file are skipped. */
    bool has_ended, is_finished;

    /* A file with changes is read three times, so that nothing that is out of date ever shows. */
    enum { PASS_RESTORE, PASS_FIND_END, PASS_INDEX } pass;
    bool has_hole;        /* The change that is being read has bytes that were never written. */
    long base, end;       /* Where the changes begin, and where the last whole one ends. */
    struct values latest; /* For each thing that they change, the line that does so last. */
};

/* Reads about `bytes` bytes of lines, and skips bad lines. False at the end of the file. */
bool restorer_step(struct restorer *restorer, const struct moment *moment, size_t bytes);
