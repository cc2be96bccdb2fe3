/* What follows the kind of a page's line: one text, or two that a bar parts. */
#pragma once

#include "daemon/render/item.h"
#include "daemon/values/format.h"

/* Adds them as children of the line, whose role is set. Returns 0 or -1. */
int cells_read(struct item *line, const char *text, const struct facts *own, struct why *why);

/* Adds one, from a format. */
void cells_add(struct item *line, const char *format);

/* Appends the character that stands for an icon. Returns 0 or -1. */
int cells_add_icon(struct buffer *out, const char *name, struct why *why);

/* The place of a word among `known`, in any letter case; or -1, with the nearest in `why`. */
int word_find(const char *word, const char *const *known, const char *noun, struct why *why);
