/* The legacy character set that LC_ALL, LC_CTYPE or LANG names. It is taken from the name, since
 * the locale of someone who logs in over SSH is often not installed. */
#pragma once

#include "proto/base/buffer.h"

struct charset;

/* Whether the environment names a legacy character set. This loads nothing. */
bool charset_is_named(void);

/* NULL if there is none, or the C library does not know it. */
struct charset *charset_open(void);
void charset_close(struct charset *charset);

/* Appends the first character in UTF-8. Returns its size, 0 if the bytes are not of this set, or -1
 * if they end before the character does. */
int charset_decode(struct charset *charset, const char *bytes, size_t length, struct buffer *out);
