/* Turns text as people save it into UTF-8: with or without a byte-order mark, UTF-16 or UTF-32 in
 * either order, or Windows-1252 wherever the bytes are not UTF-8. Line ends are left alone.
 * A NUL comes out as UTF8_REPLACEMENT, so that the result is a whole C string. */
#pragma once

#include "proto/base/buffer.h"

/* Zero it to start a stream. */
struct decoder {
    int unit; /* Bytes in a code unit; 0 until the start of the stream has been seen. */
    bool big_endian;
    struct buffer held; /* The start of a character whose end has not come yet. */
};

/* Appends to `out` what can be decoded so far. */
void decoder_feed(struct decoder *decoder, const void *bytes, size_t length, struct buffer *out);

/* Appends the rest, and frees what the decoder holds. */
void decoder_finish(struct decoder *decoder, struct buffer *out);

/* Both at once. */
void decode_text(const void *bytes, size_t length, struct buffer *out);
