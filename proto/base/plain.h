/* Makes users' text safe for the panel, the terminal and the log. */
#pragma once

#include <stdint.h>

#include "proto/base/buffer.h"

/* Control characters, and those that reorder or break a line. */
bool plain_is_control(uint32_t code);
bool plain_has_control(const char *text);

/* Skips the escape sequence that the text starts with, if there is one. */
const char *plain_skip_escape(const char *text);

/* Appends what a terminal would show of a command's output: escape sequences and control
 * characters are dropped, tabs become spaces, and each kind of line end becomes "\n". */
void plain_clean(struct buffer *out, const char *text);

/* Appends a character up to U+FFFF in the form \u001b. */
void plain_add_escape(struct buffer *out, uint32_t code);

/* Appends `text` as one safe line. Control characters are written like \u001b, which is also valid
 * in JSON. Bytes that are not UTF-8 become UTF8_REPLACEMENT. */
void plain_escape(struct buffer *out, const char *text);
