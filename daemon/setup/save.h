/* The configuration file on the disk, with the way back. Failures are -1, with the reason. */
#pragma once

#include <sys/stat.h>

#include "daemon/base/why.h"
#include "proto/base/buffer.h"

struct saved_file {
    char *path; /* With links followed, so that they stay links. */
    bool existed, is_replaced;
    struct stat stat;
    struct buffer bytes, text; /* As it was: on the disk, and in UTF-8. */
    char *copy;                /* Where those bytes are kept once it is replaced, or NULL. */
};

/* Reads it, if it is there, and fails early if it could not be written. Free it either way. */
int saved_file_open(struct saved_file *file, const char *path, struct why *why);
void saved_file_free(struct saved_file *file);

/* Does nothing if the text is the same. */
int saved_file_replace(struct saved_file *file, const struct buffer *text, struct why *why);
int saved_file_restore(struct saved_file *file, struct why *why);
