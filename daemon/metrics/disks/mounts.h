/* The table of mounts, which can be consulted without touching any of them. */
#pragma once

#include "proto/base/buffer.h"
#include "proto/base/clock.h"

struct mount {
    const char *id, *parent, *device, *root, *point, *type, *source, *options;
};

struct mounts {
    struct mount *list;
    size_t count;
    struct buffer text; /* What the list points into. */
};

/* 0, or a negative errno and an empty list. Either way mounts_free is due. */
int mounts_read(struct mounts *mounts);
void mounts_free(struct mounts *mounts);

struct mount_lookup {
    const struct mount *mount; /* NULL unless a file system of its own begins at the path. */
    bool is_covered;           /* By an idle automount, or by the sandbox. */
    usec_t expiry;             /* An automounter takes it away if it is left alone so long. Or 0. */
};

/* The path has no doubled or trailing slash. */
struct mount_lookup mounts_look_up(const struct mounts *mounts, const char *path);

/* The same, through symbolic links, so it may block. */
struct mount_lookup mounts_follow(const struct mounts *mounts, const char *path);

/* Whether the table may have changed since the last call. `*watch` starts as -1, and is a
 * descriptor for the caller to close if it is no longer negative. */
bool mounts_changed(int *watch);
