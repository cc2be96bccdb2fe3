/* Writes a file as a whole, so that a reader finds either the old contents or the new ones. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "proto/base/buffer.h"

struct file_write {
    const char *path;
    const struct buffer *contents; /* Or NULL, and then `print` gives them. */
    void (*print)(void *context, FILE *file);
    int (*check)(void *context); /* Optional. Runs last; a negative errno keeps the old file. */
    void *context;

    bool is_durable; /* Wait for the disk, so that the file survives a power cut. */

    /* The file is the user's: it keeps its owner, mode, ACL and other extended attributes, and no
     * file beside it is deleted. Otherwise it is private, and the name PATH.new is ours too. */
    bool is_users;

    bool is_in_place; /* A result. It is true after a failure if only the folder's fsync failed. */
};

/* Each of these returns 0 or a negative errno. */
int replace_file(struct file_write *job);
int replace_private_file(const char *path, const struct buffer *contents); /* Durably. */

/* Durably. After a failure or a power cut, the file may end with only a part of the contents. */
int append_to_file(const char *path, const struct buffer *contents);

/* Writes the contents to PATH.SUFFIX instead. For a user's file it takes the first free name of
 * PATH.SUFFIX, PATH.SUFFIX2 and so on. `name` is then to be freed, or NULL after a failure. */
int write_file_beside(const struct file_write *job, const char *suffix, char **name);

bool file_has_contents(const char *path, const struct buffer *contents);

/* Renames a file that cannot be used to PATH.1, or the next number that is free. Returns that name,
 * to be freed, or NULL with errno. */
char *move_aside(const char *path);
