/* Bitmaps as they travel in requests and replies, and as they are saved. */
#pragma once

#include "client/session/message.h"
#include "proto/canvas.h"

/* Sets the "data" of an item or a frame. */
void picture_put(cJSON *object, const struct canvas *canvas);

/* Reads a screenshot or a frame event. False if the message is neither. */
bool picture_get(const cJSON *message, struct canvas *canvas);

/* The name gives the type, and "-" is a PNG on standard output. Both return an exit status. */
int picture_check_name(const char *path);
int picture_save(const char *path, const struct canvas *canvas);
