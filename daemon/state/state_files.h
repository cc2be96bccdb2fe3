/* Brings the scene back at start, and then keeps its two files up to date: what is kept in the
 * state directory, and the rest beside the socket. */
#pragma once

#include "daemon/scene/director.h"

struct event_base;
struct keeper;

struct keeper_report {
    bool can_keep;
    bool is_restoring;   /* A large state is read while clients are served. */
    unsigned kept_edits; /* As many of the scene's have been written, or have failed to be. */
    struct why failure;  /* Of the last of those, or empty. */
};

struct keeper_sink {
    struct keeper_report *report;
    void (*restored)(void *context); /* Once, perhaps before keeper_new returns. */
    void (*kept)(void *context);     /* `kept_edits` has changed. */
    void *context;
};

/* Borrows the director. */
struct keeper *keeper_new(struct event_base *loop, struct director *director,
                          const char *socket_path, const struct keeper_sink *sink);

/* Call it after any change. A small scene is saved before it returns, unless saving has taken too
 * much of the time lately. */
void keeper_check(struct keeper *keeper);

/* Saves for the last time, and does not call back. */
void keeper_free(struct keeper *keeper);
