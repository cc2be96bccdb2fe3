#include "daemon/state/snapshot.h"

#include <stdlib.h>

#include "daemon/state/codec/item_json.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"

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

static struct record *add_header(struct snapshot *snapshot, int format)
{
    struct record *record = &add(snapshot, RECORD_HEADER)->record;

    record->format = format;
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
    struct record *record = add_header(&snapshot, STATE_FORMAT);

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

    add_header(&snapshot, KEPT_FORMAT);
    if (director->keeps_brightness)
        add(&snapshot, RECORD_BRIGHTNESS)->record.brightness = director->brightness;
    if (director->keeps_invert && director->invert)
        add(&snapshot, RECORD_INVERT)->record.invert = true;
    if (director->keeps_power && director->power != POWER_ON)
        add(&snapshot, RECORD_POWER)->record.power = director->power;
    for (size_t i = 0; i < values->count; i++)
        if (values->at[i]->kept)
            add_value(&snapshot, values->at[i], true);
    for (const struct screen *screen = director->scene.screens; screen; screen = screen->next)
        if (screen->kept)
            add_screen(&snapshot, screen, true);
    add(&snapshot, RECORD_END)->record.end = true;
    return snapshot;
}

/* The values are sorted, and only the screens and the end follow them. */
static int compare_with_value(const void *name, const void *entry)
{
    const struct record *record = &((const struct entry *)entry)->record;

    if (record->kind == RECORD_VALUE)
        return strcmp(name, record->name);
    return record->kind == RECORD_SCREEN || record->kind == RECORD_END ? -1 : 1;
}

const struct entry *snapshot_find(const struct snapshot *snapshot, enum record_kind kind,
                                  const char *name)
{
    if (kind == RECORD_VALUE)
        return bsearch(name, snapshot->entries, snapshot->count, sizeof(struct entry),
                       compare_with_value);
    for (size_t i = 0; i < snapshot->count; i++) {
        const struct entry *entry = &snapshot->entries[i];

        if (entry->record.kind == kind && (!name || streq(entry->record.name, name)))
            return entry;
    }
    return NULL;
}

/* An item never changes, so one that both share need not be printed. */
bool entry_equals(const struct entry *a, const struct entry *b)
{
    struct buffer a_text = {0}, b_text = {0};

    if (a->count != b->count)
        return false;
    record_to_json(&a->record, &a_text);
    record_to_json(&b->record, &b_text);
    for (size_t i = 0; i < a->count && a_text.length == b_text.length; i++) {
        if (a->items[i] != b->items[i]) {
            item_to_json(a->items[i], &a_text);
            item_to_json(b->items[i], &b_text);
        }
    }

    bool is_same = streq(a_text.data, b_text.data);
    buffer_free(&a_text);
    buffer_free(&b_text);
    return is_same;
}

static void end_line(struct buffer *line, FILE *file)
{
    buffer_add_text(line, "\n");
    fwrite(line->data, 1, line->length, file);
    buffer_truncate(line, 0);
}

void entry_write(const struct entry *entry, FILE *file)
{
    struct buffer line = {0};

    record_to_json(&entry->record, &line);
    end_line(&line, file);
    for (size_t i = 0; i < entry->count && !ferror(file); i++) {
        item_to_json(entry->items[i], &line);
        end_line(&line, file);
    }
    buffer_free(&line);
}

void snapshot_write(const struct snapshot *snapshot, FILE *file)
{
    for (size_t i = 0; i < snapshot->count; i++)
        entry_write(&snapshot->entries[i], file);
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
