/* Short names that tell disks apart. */
#pragma once

#include "daemon/metrics/disks/volumes.h"

/* Gives a label to each volume that has none: the file system's own label, or else the part of its
 * path that differs from the other paths. */
void labels_assign(struct volumes *volumes, const struct mounts *table);
