/* Changes one key in the text of a configuration file, and leaves all else as it was written. */
#pragma once

#include "proto/base/buffer.h"

/* Changes the key's last line, and turns its earlier lines into comments. If the key has no line,
 * this adds one at the end of the section. */
void edit_set(struct buffer *text, const char *section, const char *key, const char *value);

/* Turns the key's lines into comments, so that no line changes its number. */
void edit_unset(struct buffer *text, const char *section, const char *key);

bool edit_has(const char *text, const char *section, const char *key);
