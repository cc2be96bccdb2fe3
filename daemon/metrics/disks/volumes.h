/* Chooses which file systems are "disk", "disk2" and so on, without touching any of them. */
#pragma once

#include "daemon/metrics/disks/mounts.h"
#include "daemon/metrics/patterns.h"

/* It owns its strings. */
struct volume {
    char *path, *label;
    bool is_pool; /* It stands for every dataset of a ZFS pool. */
};

struct volumes {
    struct volume list[DISKS_MOST];
    size_t count;
};

/* `setting` is `mounts` of struct metrics_config. A volume has a label only if that gives one. */
void volumes_choose(struct volumes *volumes, const char *setting, const struct mounts *table);
void volumes_free(struct volumes *volumes);

/* Whether they are parts of one file system or pool. */
bool volumes_share_space(const struct mount *a, const struct mount *b);
