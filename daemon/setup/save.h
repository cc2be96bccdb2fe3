/* The configuration file on the disk, and its backup. A failure returns -1, with the reason. */
#pragma once

#include "daemon/base/why.h"
#include "proto/base/buffer.h"

struct saved_file {
    const char *given_path;
    char *path; /* With links followed, so that they stay links. */
    bool existed, is_replaced;
    struct buffer bytes; /* What setup last read from the file, or wrote to it. */
    struct buffer text;  /* What it first read, in UTF-8. */
    char *backup;        /* The old file's name once it is replaced, or NULL. */
};

/* Reads the file if it exists, and fails early if it could not be written. Free it either way. */
int saved_file_open(struct saved_file *file, const char *path, struct why *why);
void saved_file_free(struct saved_file *file);

/* Writes nothing if the text is the same, and fails if somebody else has changed the file. It can
 * also fail with `is_replaced` set: the new file is then in place, but maybe not on the disk. */
int saved_file_replace(struct saved_file *file, const struct buffer *text, struct why *why);

/* Puts the old file back, unless somebody else has changed the new one. */
int saved_file_restore(struct saved_file *file, struct why *why);
