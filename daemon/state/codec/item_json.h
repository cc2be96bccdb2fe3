/* Items to and from JSON. */
#pragma once

#include "daemon/scene/items.h"
#include "daemon/state/codec/fields.h"

/* NULL if it is refused. */
struct item *item_from_json(const cJSON *json, struct refusal *refusal);

void item_to_json(const struct item *item, struct buffer *out);

/* Whether its fonts exist and its QR codes fit. Counts those. Returns 0 or -1. */
int item_check_suits(const struct item *item, const struct surface *surface, int *qr_codes,
                     struct refusal *refusal);

/* Adds a list to `items`, which the caller clears either way. Each item must suit `surface`. With a
 * NULL surface the list is checked and not kept. */
int items_from_json(const cJSON *list, const struct surface *surface, struct items *items,
                    struct refusal *refusal);
