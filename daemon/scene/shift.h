/* Moves a picture by a pixel or two as time goes by, so that no pixel does all the work. */
#pragma once

#include "proto/canvas.h"

/* One for each screen; zero it to start. */
struct shift {
    /* Where the screen has had lit pixels recently. The room for moving comes from this. If it came
     * from the present picture, the screen would jitter as a number grew and shrank. */
    struct box seen[2];
    int64_t period;
};

/* `step` counts the periods of the shift. No lit pixel is ever moved off the canvas. */
void shift_apply(struct shift *shift, struct canvas *canvas, int64_t step);
