#include "daemon/state/snapshot.h"

#include <stdlib.h>

#include "daemon/state/codec/item_json.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"

struct entry {
    struct record record;
    struct item **items; /* Shared with the screen. */
    size_t count;
};

static struct entry *add(struct snapshot *snapshot, enum record_kind kind)
{
    if (snapshot->count == snapshot->capacity) {
        snapshot->capacity = 2 * snapshot->capacity + 4;
        snapshot->entries = xrealloc(snapshot->entries, snapshot->capacity, sizeof(struct entry));
    }
    snapshot->entries[snapshot->count] = (struct entry){record_blank(kind)};
    snapshot->weight += sizeof(struct entry);
    return &snapshot->entries[snapshot->count++];
}

static struct record *add_header(struct snapshot *snapshot)
{
    struct record *record = &add(snapshot, RECORD_HEADER)->record;

    record->format = STATE_FORMAT;
    return record;
}

static struct record *add_screen(struct snapshot *snapshot, const struct screen *screen,
                                 bool with_items)
{
    struct entry *entry = add(snapshot, RECORD_SCREEN);

    entry->record.name = xstrdup(screen->name);
    entry->record.priority = screen->priority;
    if (with_items) {
        entry->items = xcalloc(screen->items.count + 1, sizeof(struct item *));
        for (; entry->count < screen->items.count; entry->count++)
            entry->items[entry->count] = item_share(screen->items.at[entry->count]);
        snapshot->weight += screen->items.weight;
    }
    return &entry->record;
}

static struct record *add_value(struct snapshot *snapshot, const struct value *value,
                                bool with_content)
{
    struct record *record = &add(snapshot, RECORD_VALUE)->record;

    record->name = xstrdup(value->name);
    if (with_content && value->text) {
        record->text = xstrdup(value->text);
        snapshot->weight += strlen(value->text);
    } else if (with_content) {
        record->number = value->number;
    }
    return record;
}

static void add_history(struct snapshot *snapshot, struct record *record, const struct value *value)
{
    size_t size = value->samples * sizeof(double);

    if (size)
        record->history =
            (struct array){memcpy(xcalloc(1, size), value->history, size), value->samples};
    snapshot->weight += size;
}

static usec_t time_left(usec_t expires, usec_t now)
{
    return expires == NEVER ? 0 : CLAMP(expires - now, 1, DURATION_MAX);
}

struct snapshot snapshot_of_scene(const struct scene *scene, const struct moment *moment)
{
    struct snapshot snapshot = {0};
    struct record *record = add_header(&snapshot);

    record->boot = xstrdup(moment->boot);
    record->uptime = (double)moment->now / SECOND;
    record->time = (double)moment->wall / SECOND;
    for (size_t i = 0; i < scene->facts.clients.count; i++) {
        const struct value *value = scene->facts.clients.at[i];

        record = add_value(&snapshot, value, !value->kept);
        record->kept = value->kept;
        record->left = time_left(value->expires, moment->now);
        add_history(&snapshot, record, value);
    }
    for (const struct screen *screen = scene->screens; screen; screen = screen->next) {
        if (screen->origin != FROM_CLIENT || screen->holder)
            continue;
        record = add_screen(&snapshot, screen, !screen->kept);
        record->kept = screen->kept;
        record->ttl = screen->ttl;
        record->left = time_left(screen->expires, moment->now);
        record->turn = scene->turn[screen->priority] == screen;
    }
    add(&snapshot, RECORD_END)->record.end = true;
    return snapshot;
}

struct snapshot snapshot_of_kept(const struct director *director)
{
    const struct values *values = &director->scene.facts.clients;
    struct snapshot snapshot = {0};

    add_header(&snapshot);
    if (director->keeps_brightness)
        add(&snapshot, RECORD_BRIGHTNESS)->record.brightness = director->brightness;
    if (director->keeps_invert && director->invert)
        add(&snapshot, RECORD_INVERT)->record.invert = true;
    for (size_t i = 0; i < values->count; i++)
        if (values->at[i]->kept)
            add_value(&snapshot, values->at[i], true);
    for (const struct screen *screen = director->scene.screens; screen; screen = screen->next)
        if (screen->kept)
            add_screen(&snapshot, screen, true);
    add(&snapshot, RECORD_END)->record.end = true;
    return snapshot;
}

static void end_line(struct buffer *line, FILE *file)
{
    buffer_add_text(line, "\n");
    fwrite(line->data, 1, line->length, file);
    buffer_truncate(line, 0);
}

void snapshot_write(const struct snapshot *snapshot, FILE *file)
{
    struct buffer line = {0};

    for (size_t i = 0; i < snapshot->count; i++) {
        const struct entry *entry = &snapshot->entries[i];

        record_to_json(&entry->record, &line);
        end_line(&line, file);
        for (size_t k = 0; k < entry->count && !ferror(file); k++) {
            item_to_json(entry->items[k], &line);
            end_line(&line, file);
        }
    }
    buffer_free(&line);
}

void snapshot_clear(struct snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->count; i++) {
        struct entry *entry = &snapshot->entries[i];

        record_clear(&entry->record);
        for (size_t k = 0; k < entry->count; k++)
            item_free(entry->items[k]);
        free(entry->items);
    }
    free(snapshot->entries);
    *snapshot = (struct snapshot){0};
}
