#pragma once

#include "daemon/values/icon_names.h"
#include "proto/canvas.h"

enum { ICON_SMALL = 8, ICON_LARGE = 11 };

/* ICON_SMALL pixels square, times `scale`. */
void icon_draw(struct canvas *canvas, int index, int x, int y, int scale);

/* Draws at the top left, ICON_LARGE pixels high. An icon with no large drawing is drawn small. */
void icon_draw_large(struct canvas *canvas, int index, int scale);
