/* The test card: a picture that makes a wrong model, size or rotation easy to see. */
#pragma once

#include "proto/json.h"

/* The items of a draw request, for the caller to cJSON_Delete. */
cJSON *card_items(int width, int height);
