/* Restores the scene at start, and then keeps its two files up to date. What was set with --keep is
 * in PANEL.kept, in the state directory. The rest is in a file beside the socket. */
#pragma once

#include "daemon/scene/director.h"

struct event_base;
struct state_files;

struct keep_report {
    bool can_keep;
    bool is_restoring;   /* A large state is read while clients are served. */
    unsigned kept_edits; /* The scene's kept_edits at the last attempt to write. */
    struct why failure;  /* Why that attempt failed, or empty. */
};

struct state_files_sink {
    struct keep_report *report;
    void (*restored)(void *context); /* Once, perhaps before state_files_new returns. */
    void (*kept)(void *context);     /* `kept_edits` has changed. */
    void *context;
};

/* Borrows the director. */
struct state_files *state_files_new(struct event_base *loop, struct director *director,
                                    const char *socket_path, const struct state_files_sink *sink);

/* Call it after any change. A small scene is saved before it returns, unless saving has taken too
 * much of the time lately. */
void state_files_check(struct state_files *files);

/* Saves for the last time, and does not call back. */
void state_files_free(struct state_files *files);
