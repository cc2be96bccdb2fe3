/* The cells of a page's line: the text after its first word, or two texts with "|" between them. */
#pragma once

#include "daemon/layout/page_reader.h"

/* Adds them as children of the line, whose role is set. Returns 0 or -1. */
int cells_read(struct page_reader *reader, struct item *line, const char *text);

/* Adds one cell, from a format. */
void cells_add(struct item *line, const char *format);

/* Appends the character that stands for an icon. Returns 0 or -1. */
int cells_add_icon(struct buffer *out, const char *name, struct why *why);

/* The index of a word in `known`, in any letter case. If it is not there, returns -1 and sets
 * `why`. */
int word_find(const char *word, const char *const *known, const char *noun, struct why *why);
