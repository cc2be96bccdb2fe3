/* What every program agrees on about values: which names are valid, and which texts are numbers. */
#pragma once

#include "proto/base/buffer.h"

/* These would end the name in a format such as {name:spec|fallback}. */
#define NOT_IN_NAMES " {}:|"

/* A name is not empty, and has no control character and none of NOT_IN_NAMES. The caller checks its
 * length. */
bool value_name_is_valid(const char *name);

/* Appends `text` to a name, with "_" for each character that a name cannot hold. A byte that is not
 * UTF-8, or U+FFFD, becomes the character `unreadable`. */
void value_name_append(struct buffer *name, const char *text, uint32_t unreadable);

/* In a pattern, * stands for any text and # for a whole number. A backslash makes the next
 * character plain, and | separates alternatives. */
bool value_name_matches(const char *name, const char *pattern);

/* Appends `text` to a pattern, so that it matches only itself. */
void value_pattern_append(struct buffer *pattern, const char *text);

/* How many bytes at the start of a pattern are also at the start of every name that it matches. */
size_t value_pattern_fixed(const char *pattern);

enum text_origin {
    TEXT_FROM_CLIENT, /* `oledctl set`: any number in JSON's syntax that fits in a double. */
    TEXT_FROM_SOURCE, /* A file or a command: only a number that prints the same again. */
};

/* The number to store for this text, or NAN to store the text. For example, "1.10" from a client is
 * the number 1.1, but from a source it stays a text, because it may be a version. */
double value_number_from_text(const char *text, enum text_origin origin);
