/* Makes a page's lines from its text and the values that come with it. */
#pragma once

#include "daemon/render/item.h"
#include "daemon/state/codec/fields.h"

extern const struct field_kind
    field_page_values; /* Of an allocated string, which holds the JSON. */

/* The page must have its text. `values` has been read by field_page_values, or is NULL. Returns 0
 * or -1. */
int page_from_json(struct item *page, const cJSON *values, struct refusal *refusal);
