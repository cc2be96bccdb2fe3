#pragma once

#include <stdint.h>

#include "proto/base/buffer.h"

/* The caller frees the result. */
char *base64_encode(const uint8_t *bytes, size_t length);

/* Appends the bytes. Padding is optional and white space is skipped. False if it is not base64. */
bool base64_decode(const char *text, struct buffer *bytes);
