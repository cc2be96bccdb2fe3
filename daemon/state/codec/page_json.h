/* A page item's text and own values, which together give its lines. */
#pragma once

#include "daemon/render/item.h"
#include "daemon/state/codec/fields.h"

extern const struct field_kind field_own; /* Of an allocated string, which holds the JSON. */

/* For a page that has its text. `values` has passed field_own, or is NULL. Returns 0 or -1. */
int page_from_json(struct item *page, const cJSON *values, struct refusal *refusal);
