#pragma once

#include <stdint.h>

#include "proto/base/buffer.h"

#define UTF8_REPLACEMENT 0xFFFD
#define UTF8_BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* Decodes the character at the start of `length` bytes. Returns its size, 0 if the bytes are not
 * UTF-8, or -1 if they end before the character does. */
int utf8_decode(const char *text, size_t length, uint32_t *code);

/* Steps over one character of a string. A stray byte reads as UTF8_REPLACEMENT. */
uint32_t utf8_next(const char **text);

void utf8_add(struct buffer *out, uint32_t code);

/* The number of characters. */
size_t utf8_length(const char *text);

/* The size in bytes of the longest start of `text` that is within `limit` and ends between
 * characters. */
size_t utf8_prefix(const char *text, size_t limit);
