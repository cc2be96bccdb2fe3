/* Restores the scene at start, and then keeps its two files up to date. What was set with --keep is
 * in PANEL.kept, in the state directory. The rest is in a file beside the socket. */
#pragma once

#include "daemon/state/snapshot.h"

struct event_base;
struct state_files;

/* The last attempt to write a file. */
struct disk_report {
    unsigned edits;     /* The count of edits that it was to save. */
    struct why failure; /* Empty if it succeeded. */
};

struct keep_report {
    bool can_keep;
    bool is_restoring;              /* A large state is read while clients are served. */
    struct disk_report disk;        /* Counts the scene's kept_edits. */
    const struct snapshot *on_disk; /* What a reboot would bring back, or NULL. */
};

struct state_files_sink {
    struct keep_report *report;
    void (*restored)(void *context); /* Once, perhaps before state_files_new returns. */
    void (*kept)(void *context);     /* `disk` has changed. */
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
