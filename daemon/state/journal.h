/* Writes the .kept file. To spare an SD card, it adds only what has changed to the end of the file.
 * When those changes have outgrown the rest, it replaces the whole file. */
#pragma once

#include "daemon/state/snapshot.h"

struct journal {
    const char *path;      /* Borrowed. */
    struct snapshot saved; /* What the file holds. */
    bool is_exact;         /* If false, the file may hold something else. */
    size_t size;           /* Of the file. */
    size_t base;           /* The bytes before the first change, or 0 if none may be added. */
    size_t base_weight;    /* Of the snapshot that those bytes hold. */
};

/* Puts `next` on the disk, and marks its entries that differ from `saved`. Returns 0 or a negative
 * errno. It waits for the disk, and leaves `saved` alone, so a thread may call it. */
int journal_write(struct journal *journal, struct snapshot *next);
