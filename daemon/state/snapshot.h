/* A copy of what a state file must hold. It is quick to take, and another thread may write it while
 * the scene changes. */
#pragma once

#include <stdio.h>

#include "daemon/scene/director.h"
#include "daemon/state/record.h"

struct entry {
    struct record record;
    struct item **items; /* Shared with the screen. */
    size_t count;
    bool has_changed; /* See journal_write. */
};

struct snapshot {
    struct entry *entries;
    size_t count, capacity;
    size_t weight; /* Bytes of memory, as a measure of how long writing takes. */
};

/* The clients' screens and values. For those set with --keep, it has only what changes by itself:
 * which screen is in front, and the history. */
struct snapshot snapshot_of_scene(const struct scene *scene, const struct moment *moment);

/* What survives a reboot. The same things always make the same bytes. */
struct snapshot snapshot_of_kept(const struct director *director);

/* Only for what snapshot_of_kept gives. `name` is NULL for a kind that has no names. */
const struct entry *snapshot_find(const struct snapshot *snapshot, enum record_kind kind,
                                  const char *name);

bool entry_equals(const struct entry *a, const struct entry *b);
void entry_write(const struct entry *entry, FILE *file);
void snapshot_write(const struct snapshot *snapshot, FILE *file);
void snapshot_clear(struct snapshot *snapshot);
