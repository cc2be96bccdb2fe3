/* Reading a user's file whole. Each function appends to `out`, and returns 0 or a negative errno:
 * -EFBIG as soon as there is more than `limit` bytes. */
#pragma once

#include "proto/base/buffer.h"

int file_read_fd(int fd, size_t limit, struct buffer *out);
int file_read(const char *path, size_t limit, struct buffer *out);

/* The same, decoded to UTF-8. */
int file_read_text(const char *path, size_t limit, struct buffer *out);
