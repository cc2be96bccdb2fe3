#pragma once

#include "daemon/render/canvas.h"

extern const char *const icon_names[]; /* Up to a NULL. */

void icon_draw(struct canvas *canvas, int index, int x, int y, int scale);
