/* Replaces a file whole, so that a power cut at any moment leaves either the old or the new. */
#pragma once

#include <sys/stat.h>

#include "proto/base/buffer.h"

/* The new file has the mode and owner in `like`, or with NULL is private. It blocks until all is on
 * the disk, and returns 0 or a negative errno. */
int replace_file(const char *path, const struct buffer *contents, const struct stat *like);

/* Renames a file that cannot be used to PATH.1, or the next number that is free. Returns that name,
 * to be freed, or NULL with errno. */
char *move_aside(const char *path);
