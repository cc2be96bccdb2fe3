/* Finding the field that a refusal names in the source of the request. */
#pragma once

#include <stddef.h>

/* The offset in `json`, which holds a well-formed value, of a field such as "items[2].w".
 * If that is not there, the offset of the nearest thing that would hold it. */
size_t locate_field(const char *json, const char *field);
