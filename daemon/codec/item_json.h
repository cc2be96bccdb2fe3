/* Items to and from JSON. */
#pragma once

#include "daemon/codec/fields.h"
#include "daemon/scene/items.h"

/* NULL if it is refused. */
struct item *item_from_json(const cJSON *json, struct refusal *refusal);

void item_to_json(const struct item *item, struct buffer *out);

/* Adds a list to `items`, which the caller clears either way. Each item must suit `surface`: its
 * font exists and its QR code fits. With a NULL surface the list is checked and not kept. */
int items_from_json(const cJSON *list, const struct surface *surface, struct items *items,
                    struct refusal *refusal);
