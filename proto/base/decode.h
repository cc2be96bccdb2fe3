/* Turns text as people save it into UTF-8: with or without a byte-order mark, UTF-16 or UTF-32 in
 * either order. A line that is not UTF-8 goes by the locale's character set, and what that does not
 * explain by Windows-1252. Line ends are left alone.
 * A NUL comes out as UTF8_REPLACEMENT, so that the result is a whole C string. */
#pragma once

#include "proto/base/charset.h"

/* Zero it to start a stream. */
struct decoder {
    int unit; /* Bytes in a code unit; 0 until the start of the stream has been seen. */
    bool big_endian;
    bool by_locale;          /* The stream has no mark, and the locale names a character set. */
    struct charset *charset; /* That set, once the stream has proved not to be UTF-8. */
    struct buffer held;      /* The start of a character or a word whose end has not come yet. */
};

/* Appends to `out` what can be decoded so far. */
void decoder_feed(struct decoder *decoder, const void *bytes, size_t length, struct buffer *out);

/* Appends the rest, and frees what the decoder holds. */
void decoder_finish(struct decoder *decoder, struct buffer *out);

/* Both at once. */
void decode_text(const void *bytes, size_t length, struct buffer *out);

/* The same for a string. The caller frees the result. */
char *decode_string(const char *text);
