#pragma once

#include "proto/canvas.h"

/* In a text, the character ICON_CODE + index means an icon. Unicode leaves these codes for private
 * use. */
enum { ICON_CODE = 0x10FF00, ICON_SMALL = 8, ICON_LARGE = 11 };

extern const char *const icon_names[]; /* Up to a NULL. */

int icon_count(void);

/* ICON_SMALL pixels square, times `scale`. */
void icon_draw(struct canvas *canvas, int index, int x, int y, int scale);

/* Draws at the top left, ICON_LARGE pixels high. An icon with no large drawing is drawn small. */
void icon_draw_large(struct canvas *canvas, int index, int scale);
