/* Short names that tell disks apart. */
#pragma once

#include "daemon/metrics/disks/volumes.h"

/* For each that has none yet: the file system's own label, or the part of its path that differs. */
void labels_assign(struct volumes *volumes, const struct mounts *table);
