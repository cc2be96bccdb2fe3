/* Moves a page around in the room that its layout has left free, to spread the wear. */
#pragma once

#include "proto/canvas.h"

/* How far a picture can move each way. */
struct reach {
    int left, right, up, down;
};

/* One for each screen; zero it to start. */
struct roam {
    struct reach recent[2]; /* The least in this period and the last, to avoid jitter. */
    int64_t step, period;
    int dx, dy;
    bool has_begun;
};

/* Each `step` gives another position: any with `jumps`, or else one next to the last. No lit pixel
 * is moved off the canvas, or across the seam. */
void roam_apply(struct roam *roam, struct canvas *canvas, int seam, int64_t step, bool jumps);
