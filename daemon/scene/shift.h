/* Moves a picture by a pixel or two as time goes by, so that no pixel does all the work. */
#pragma once

#include "proto/canvas.h"

/* One for each screen; zero it to start. */
struct shift {
    /* Where the screen has had lit pixels lately. The room for moving is judged by this and not by
     * the present picture, which would jitter as a number grew and shrank. */
    struct box seen[2];
    int64_t era;
};

/* `step` counts the periods of the shift. No lit pixel is ever moved off the canvas. */
void shift_apply(struct shift *shift, struct canvas *canvas, int64_t step);
