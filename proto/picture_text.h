/* A picture as one word of text, so that it can be a value or a part of a page: "v1,8x2:/4E=".
 * After the format's number comes the same picture in one or more sizes, the largest first. */
#pragma once

#include "proto/base/buffer.h"
#include "proto/canvas.h"

#define PICTURE_HELP "expected the text that \"oledctl picture FILE\" prints"

void picture_text_add(struct buffer *text, const struct canvas *size);

/* Finds the first size that fits, or else gives an empty canvas. False if the text is no picture.
 */
bool picture_text_read(const char *text, int width, int height, struct canvas *canvas);
