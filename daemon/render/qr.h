/* QR codes. A build without libqrencode has qr_none.c in place of qr.c. */
#pragma once

#include "proto/canvas.h"

/* The side of the smallest square that holds the code: 0 if no code holds so much text, and -1
 * if this build has no QR codes. */
int qr_least_size(const char *text);

/* Lights the square but for the dark modules. False if the code does not fit in it. */
bool qr_draw(struct canvas *canvas, struct box square, const char *text);
