/* A growing array of bytes, always followed by a NUL. A zeroed struct is an empty buffer. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "proto/base/util.h"

struct buffer {
    char *data; /* NULL until something is added. */
    size_t length;
    size_t capacity;
};

void buffer_add(struct buffer *buffer, const void *bytes, size_t length);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_repeat(struct buffer *buffer, char byte, size_t count);
PRINTF(2, 3) void buffer_printf(struct buffer *buffer, const char *format, ...);

/* Adds the lowest `bytes` bytes of the number, the most significant first. */
void buffer_add_number(struct buffer *buffer, uint64_t number, int bytes);

/* Adds `word` to a list that is separated by commas. */
void buffer_add_listed(struct buffer *buffer, const char *word);

void buffer_truncate(struct buffer *buffer, size_t length);
void buffer_drop_front(struct buffer *buffer, size_t length);

/* The contents, never NULL; valid until the buffer changes. */
const char *buffer_text(const struct buffer *buffer);

/* The contents, never NULL, for the caller to free. The buffer is left empty. */
char *buffer_take(struct buffer *buffer);

void buffer_free(struct buffer *buffer);
