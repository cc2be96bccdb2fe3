/* Bitmaps as they travel in requests and replies. */
#pragma once

#include "client/message.h"
#include "proto/bitmap.h"

/* Sets the "data" of an item or a frame. */
void picture_put(cJSON *object, const struct bitmap *bitmap);

/* Reads a screenshot or a frame event. False if the message is neither. */
bool picture_get(const cJSON *message, struct bitmap *bitmap);
