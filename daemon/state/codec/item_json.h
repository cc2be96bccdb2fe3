/* Items to and from JSON. */
#pragma once

#include "daemon/scene/items.h"
#include "daemon/state/codec/fields.h"

/* NULL if it is refused. */
struct item *item_from_json(const cJSON *json, struct refusal *refusal);

void item_to_json(const struct item *item, struct buffer *out);

/* Checks that its fonts exist and its QR codes fit, and counts the codes. Returns 0 or -1. */
int item_check_for_panel(const struct item *item, const struct surface *surface, int *qr_codes,
                         struct refusal *refusal);

/* Adds a list to `items`, which the caller clears even on failure. Each item is checked for
 * `surface`. If that is NULL, the list is only checked and not kept. */
int items_from_json(const cJSON *list, const struct surface *surface, struct items *items,
                    struct refusal *refusal);
