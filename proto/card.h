/* The test card, on which a wrong model, size or rotation is plain to see. */
#pragma once

#include "proto/json.h"

/* The items of a draw request, for the caller to cJSON_Delete. */
cJSON *card_items(int width, int height);
