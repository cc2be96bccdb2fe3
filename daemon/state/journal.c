#include "daemon/state/journal.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "daemon/base/replace.h"
#include "proto/base/alloc.h"

enum { SLACK = 32 << 10 }; /* So that a small file is not replaced every few changes. */

static void print_removals(const struct snapshot *old, const struct snapshot *next, FILE *file)
{
    for (size_t i = 0; i < old->count; i++) {
        struct entry gone = {old->entries[i].record};

        gone.record.removed = true;
        gone.record.text = NULL;
        gone.record.number = NAN;
        if (!snapshot_find(next, gone.record.kind, gone.record.name))
            entry_write(&gone, file);
    }
}

/* Screens are restored in the order in which the file last names them. So the screens that follow a
 * changed one are named again, without their items. */
static void print_updates(const struct snapshot *old, struct snapshot *next, FILE *file)
{
    const struct entry *previous = old->entries;
    bool is_in_order = true;

    for (size_t i = 0; i < next->count; i++) {
        struct entry *entry = &next->entries[i], mention = {entry->record};
        const struct entry *was = snapshot_find(old, entry->record.kind, entry->record.name);

        entry->has_changed = !was || !entry_equals(was, entry);
        if (entry->has_changed)
            entry_write(entry, file);
        if (entry->record.kind != RECORD_SCREEN)
            continue;
        is_in_order = is_in_order && !entry->has_changed && was > previous;
        previous = was;
        mention.record.kept = true;
        if (!is_in_order && !entry->has_changed)
            entry_write(&mention, file);
    }
}

/* Leaves `change` empty if there is none. False if memory ran out. */
static bool print_change(const struct snapshot *old, struct snapshot *next, struct buffer *change)
{
    FILE *memory = must(open_memstream(&change->data, &change->length));

    print_removals(old, next, memory);
    print_updates(old, next, memory);
    if (ftell(memory) > 0)
        fputs(END_LINE, memory);

    bool is_whole = !ferror(memory);
    return fclose(memory) == 0 && is_whole;
}

static size_t size_of_file(const char *path)
{
    struct stat info;

    return stat(path, &info) == 0 ? info.st_size : 0;
}

static void print_whole(void *snapshot, FILE *file)
{
    snapshot_write(snapshot, file);
}

static int write_whole(struct journal *journal, struct snapshot *next)
{
    int r = replace_file(&(struct file_write){journal->path, .print = print_whole, .context = next,
                                              .is_durable = true});

    journal->base = size_of_file(journal->path);
    journal->base_weight = next->weight;
    return r;
}

/* Replacing the file costs about as much as the changes did that made it necessary. */
static bool has_room(const struct journal *journal, const struct snapshot *next, size_t bytes)
{
    return journal->base && journal->size + bytes <= 2 * journal->base + SLACK &&
           journal->base_weight <= 2 * next->weight + SLACK;
}

int journal_write(struct journal *journal, struct snapshot *next)
{
    struct buffer change = {0};
    int r = 0;

    if (!print_change(&journal->saved, next, &change))
        r = -ENOMEM;
    else if (!journal->is_exact || size_of_file(journal->path) != journal->size ||
             (change.length && !has_room(journal, next, change.length)))
        r = write_whole(journal, next);
    else if (change.length)
        r = append_to_file(journal->path, &change);
    journal->is_exact = r == 0;
    journal->size = size_of_file(journal->path);
    free(change.data);
    return r;
}
