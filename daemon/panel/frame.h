#pragma once

#include "daemon/panel/setup.h"
#include "proto/canvas.h"

enum { FRAME_PAGES = LIMIT_SIDE / 8 };

/* A picture as the chips store it: each byte is eight rows of one column, bit 0 on top. */
struct frame {
    uint8_t at[FRAME_PAGES][LIMIT_SIDE];
};

/* Turning and mirroring are done here and not by the chip, so that the column offset, which would
 * differ for each direction and each glass, is always the same. */
void frame_from_canvas(struct frame *frame, const struct canvas *canvas, const struct setup *setup);
