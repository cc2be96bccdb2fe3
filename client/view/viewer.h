/* A live picture in the terminal, with the keys and signals that end, suspend and resize it. */
#pragma once

#include "proto/base/clock.h"
#include "proto/terminal.h"

struct viewer {
    struct terminal terminal;
    struct canvas shown;
    int signals;
    bool has_terminal, stale, ended;
};

/* Without a terminal it only waits, and notices the signals that end it. */
void viewer_open(struct viewer *viewer, bool has_terminal);
void viewer_close(struct viewer *viewer);

/* Does nothing if the terminal already shows this picture. */
void viewer_draw(struct viewer *viewer, const struct canvas *canvas);

/* Empties the terminal. The next picture goes below whatever is printed meanwhile. */
void viewer_clear(struct viewer *viewer);

/* Waits for a signal, a key, the deadline, or input on `fd`, which may be -1. Returns the key, or
 * 0 for anything else. */
char viewer_wait(struct viewer *viewer, int fd, usec_t deadline);
