/* A panel's picture in characters, on standard output. */
#pragma once

#include <termios.h>

#include "proto/canvas.h"

/* Prints it once. */
void terminal_print(const struct canvas *canvas);

/* A picture that is redrawn in place, below where the cursor was. */
struct terminal {
    int rows; /* Of the picture now showing. */
    bool has_keys;
    struct termios usual;
};

/* terminal_enter hides the cursor and, in the foreground, turns echo off. terminal_leave undoes
 * it. */
void terminal_enter(struct terminal *terminal);
void terminal_leave(struct terminal *terminal);

/* Empties the whole window, and starts again from its top. */
void terminal_clear(struct terminal *terminal);

/* Erasing flickers, so set `erase_first` only when a size has changed. */
void terminal_draw(struct terminal *terminal, const struct canvas *canvas, bool erase_first);
