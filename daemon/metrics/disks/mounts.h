/* The mount table. Reading it touches no mounted file system, so it cannot hang. */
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

/* Returns 0, or a negative errno and an empty list. Call mounts_free in both cases. */
int mounts_read(struct mounts *mounts);
void mounts_free(struct mounts *mounts);

struct mount_lookup {
    const struct mount *mount; /* NULL unless a file system of its own begins at the path. */
    bool is_covered;           /* By an idle automount, or by the sandbox. */
    usec_t expiry;             /* The idle time after which it is unmounted, or 0. */
};

/* The path has no doubled or trailing slash. */
struct mount_lookup mounts_look_up(const struct mounts *mounts, const char *path);

/* The same, but it follows symbolic links, so it may block. */
struct mount_lookup mounts_follow(const struct mounts *mounts, const char *path);

/* Whether the table may have changed since the last call. `*watch` starts as -1, and is a
 * descriptor for the caller to close if it is no longer negative. */
bool mounts_changed(int *watch);
