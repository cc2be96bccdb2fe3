/* Converts text to UTF-8. It reads UTF-8, UTF-16 and UTF-32 in either byte order, with or without a
 * byte order mark. A line that is not UTF-8 is read in the locale's character set, or else in
 * Windows-1252. Line ends do not change. A NUL becomes UTF8_REPLACEMENT, so that it does not end
 * the C string. */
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
