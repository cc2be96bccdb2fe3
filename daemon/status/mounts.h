/* The table of mounts, which can be consulted without touching any of them. */
#pragma once

#include <stdbool.h>

enum mount_state { MOUNT_ABSENT, MOUNT_PRESENT, MOUNT_UNKNOWN };

/* Whether a file system of its own is mounted at `path`, which has no doubled or trailing slash.
 * Triggers no automount, but may block if it has to follow symbolic links. */
enum mount_state mounts_find(const char *path);

/* Whether the table may have changed since the last call. `*watch` starts as -1, and is a
 * descriptor for the caller to close if it is no longer negative. */
bool mounts_changed(int *watch);
