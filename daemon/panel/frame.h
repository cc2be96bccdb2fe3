#pragma once

#include "daemon/panel/setup.h"
#include "proto/canvas.h"

enum { FRAME_COLUMNS = 128, FRAME_PAGES = 16 }; /* What the largest of the chips can show. */

/* A picture as the chips store it: each byte is eight rows of one column, bit 0 on top. */
struct frame {
    uint8_t at[FRAME_PAGES][FRAME_COLUMNS];
};

/* Rotates and mirrors in software. If the chip did it, the column offset would differ for each
 * direction and each panel. */
void frame_from_canvas(struct frame *frame, const struct canvas *canvas, const struct setup *setup);
