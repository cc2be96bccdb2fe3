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

/* Hides the cursor and, if the keyboard is ours, stops it from echoing; and undoes that. */
void terminal_enter(struct terminal *terminal);
void terminal_leave(struct terminal *terminal);

/* Empties the whole window, and starts again from its top. */
void terminal_clear(struct terminal *terminal);

/* Erasing flickers, so it is done only `erase_first`, which is for when a size has changed. */
void terminal_draw(struct terminal *terminal, const struct canvas *canvas, bool erase_first);
