/* Finds, in the text of a request, the field that an error names. */
#pragma once

#include <stddef.h>

/* The offset of a field such as "items[2].w" in `json`, which must be well formed. If the field is
 * not there, the offset of its nearest parent. */
size_t locate_field(const char *json, const char *field);
