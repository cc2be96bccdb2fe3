/* Moves a page that has laid itself out over all the room that it has left free. */
#pragma once

#include "proto/canvas.h"

/* How far a picture can move each way. */
struct reach {
    int left, right, up, down;
};

/* One for each screen; zero it to start. */
struct roam {
    struct reach lately[2]; /* The least, so that it does not follow a number's every change. */
    int64_t step, era;
    int dx, dy;
    bool has_begun;
};

/* It has another place for each `step`: with `leaps` any, and otherwise one next to the last. No
 * lit pixel is moved off the canvas, or across the seam. */
void roam_apply(struct roam *roam, struct canvas *canvas, int seam, int64_t step, bool leaps);
