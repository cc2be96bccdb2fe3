/* Hebrew and Arabic, through FriBidi. Arabic letters are joined when a text is prepared. The text
 * stays in reading order until it has been broken into lines. */
#pragma once

#include "proto/base/buffer.h"

/* Whether any of it is written from right to left. */
bool bidi_is_needed(const char *text, size_t length);

/* Whether the paragraph that starts here is read from the right, going by its first letter. */
bool bidi_starts_at_right(const char *text);

/* Appends the text, with each Arabic letter in the form that its neighbours require. */
void bidi_join(struct buffer *out, const char *text);

/* Appends one line as it is seen, from left to right. */
void bidi_reorder(struct buffer *out, const char *line, bool from_right);
