#include "daemon/store/state.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/codec/arrays.h"
#include "daemon/codec/request.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"

/* Any line but an item's. Its first field tells which. */
enum { HEADER, SCREEN, VALUE };

struct record {
    int format;
    char *boot;
    double uptime, time;

    char *name;
    int priority;
    usec_t ttl, left;
    bool turn;

    double number;
    char *text;
    struct array history;
};

static const struct record blank = {.priority = UNSET, .uptime = NAN, .time = NAN, .number = NAN};

#define AT(member) offsetof(struct record, member)

// clang-format off
static const struct field fields[] = {
    {"format",   &field_whole,   AT(format),   BIT(HEADER), BIT(HEADER), STATE_FORMAT, STATE_FORMAT},
    {"boot",     &field_string,  AT(boot),     BIT(HEADER), BIT(HEADER)},
    {"uptime",   &field_number,  AT(uptime),   BIT(HEADER), BIT(HEADER)},
    {"time",     &field_number,  AT(time),     BIT(HEADER), BIT(HEADER)},
    {"screen",   &field_name,    AT(name),     BIT(SCREEN), BIT(SCREEN)},
    {"priority", &field_choice,  AT(priority), BIT(SCREEN), BIT(SCREEN), .choices = priority_names},
    {"ttl",      &field_seconds, AT(ttl),      BIT(SCREEN)},
    {"turn",     &field_flag,    AT(turn),     BIT(SCREEN)},
    {"value",    &field_name,    AT(name),     BIT(VALUE), BIT(VALUE)},
    {"number",   &field_number,  AT(number),   BIT(VALUE)},
    {"text",     &field_string,  AT(text),     BIT(VALUE)},
    {"history",  &field_samples, AT(history),  BIT(VALUE)},
    {"left",     &field_seconds, AT(left),     BIT(SCREEN) | BIT(VALUE)},
    {0},
};
// clang-format on

struct writer {
    FILE *file;
    struct buffer line;
    usec_t now;
};

static void end_line(struct writer *writer)
{
    buffer_add_text(&writer->line, "\n");
    fwrite(writer->line.data, 1, writer->line.length, writer->file);
    buffer_truncate(&writer->line, 0);
}

static void write_record(struct writer *writer, int kind, struct record *record, usec_t expires)
{
    record->left = expires == NEVER ? 0 : CLAMP(expires - writer->now, 1, DURATION_MAX);
    fields_write(fields, kind, record, &blank, &writer->line);
    end_line(writer);
}

static void write_screen(struct writer *writer, const struct screen *screen, bool turn)
{
    struct record record = {
        .name = screen->name, .priority = screen->priority, .ttl = screen->ttl, .turn = turn};

    write_record(writer, SCREEN, &record, screen->expires);
    for (size_t i = 0; i < screen->items.count; i++) {
        item_to_json(screen->items.at[i], &writer->line);
        end_line(writer);
    }
}

static void write_value(struct writer *writer, const struct value *value)
{
    struct record record = {
        .name = value->name,
        .number = value->kind == VALUE_NUMBER ? value->number : NAN,
        .text = value->text,
        .history = {value->history, value->samples},
    };

    write_record(writer, VALUE, &record, value->expires);
}

void state_write(const struct scene *scene, const struct moment *moment, FILE *file)
{
    struct writer writer = {.file = file, .now = moment->now};
    struct record header = {STATE_FORMAT, (char *)moment->boot, (double)moment->now / SECOND,
                            (double)moment->wall / SECOND};

    write_record(&writer, HEADER, &header, NEVER);
    for (size_t i = 0; i < scene->facts.clients.count; i++)
        write_value(&writer, scene->facts.clients.at[i]);
    for (const struct screen *screen = scene->screens; screen; screen = screen->next)
        if (screen->origin == FROM_CLIENT)
            write_screen(&writer, screen, scene->turn[screen->priority] == screen);
    buffer_free(&writer.line);
}

struct reader {
    struct scene *scene;
    const struct moment *moment;
    bool has_header;
    usec_t saved;          /* When, by the present clock. */
    struct screen *screen; /* That items go to. */
    struct screen *turn[PRIORITIES];
};

static void take_header(struct reader *reader, const struct record *record)
{
    const struct moment *moment = reader->moment;
    double ago = streq(record->boot, moment->boot) ? moment->now - record->uptime * SECOND
                                                   : moment->wall - record->time * SECOND;

    reader->saved = moment->now - (usec_t)CLAMP(ago, 0, DURATION_MAX);
    reader->has_header = true;
}

static int take_screen(struct reader *reader, const struct record *record, struct refusal *refusal)
{
    struct drawing drawing = {
        .screen = record->name, .priority = record->priority, .restored = true};

    reader->screen = scene_draw(reader->scene, &drawing, reader->moment->now, &refusal->why);
    if (!reader->screen)
        return -1;
    reader->screen->ttl = record->ttl;
    scene_set_expiry(reader->scene, reader->screen, clock_after(reader->saved, record->left));
    if (record->turn)
        reader->turn[record->priority] = reader->screen;
    return 0;
}

static int take_item(struct reader *reader, const cJSON *json, struct refusal *refusal)
{
    struct item *item = item_from_json(json, refusal);

    if (item && reader->screen)
        return scene_restore_item(reader->scene, reader->screen, item, reader->moment->now,
                                  &refusal->why);
    if (item)
        why_set(&refusal->why, -1, "an item has no screen");
    item_free(item);
    return -1;
}

static int take_value(struct reader *reader, const struct record *record, struct refusal *refusal)
{
    struct values *values = &reader->scene->facts.clients;
    const double *history = record->history.at;

    if (values->count >= LIMIT_VALUES || !value_name_is_valid(record->name) ||
        (record->text ? strlen(record->text) > LIMIT_VALUE_TEXT : isnan(record->number)))
        return why_set(&refusal->why, -1, "no client could have set this value");

    struct value *value =
        values_put(values, record->name, clock_after(reader->saved, record->left));
    if (record->text)
        value_set_text(value, record->text);
    else
        value_set_number(value, record->number);
    for (size_t i = 0; i < record->history.count; i++)
        value_record(value, history[i]);
    return 0;
}

static int take_record(struct reader *reader, const cJSON *json, struct refusal *refusal)
{
    int kind = !reader->has_header ? HEADER : json_get(json, "screen") ? SCREEN : VALUE;
    struct record record = blank;
    int r = fields_read(fields, kind, json, &record, refusal);

    reader->screen = NULL;
    if (r == 0 && kind == HEADER)
        take_header(reader, &record);
    else if (r == 0)
        r = (kind == SCREEN ? take_screen : take_value)(reader, &record, refusal);
    free(record.boot);
    free(record.name);
    free(record.text);
    free(record.history.at);
    return r;
}

static int take_line(struct reader *reader, const char *line, size_t length,
                     struct refusal *refusal)
{
    struct json_scan scan;
    cJSON *json = json_parse(line, length, &scan);

    if (!json)
        return why_set(&refusal->why, -1, "%s", scan.problem);

    bool is_item = reader->has_header && json_get(json, "type");
    int r = (is_item ? take_item : take_record)(reader, json, refusal);
    cJSON_Delete(json);
    return r;
}

int state_read(struct scene *scene, const struct moment *moment, FILE *file, struct why *why)
{
    struct reader reader = {.scene = scene, .moment = moment};
    char *line = NULL;
    size_t capacity = 0;
    ssize_t length;
    int r = 0;

    for (int number = 1; (length = getline(&line, &capacity, file)) > 0; number++) {
        struct refusal refusal;

        if (take_line(&reader, line, length, &refusal) < 0 && r == 0)
            r = why_set(why, -1, "line %d: %s", number, refusal.why.text);
        if (!reader.has_header)
            break;
    }
    free(line);
    for (int priority = 0; priority < PRIORITIES; priority++)
        if (reader.turn[priority])
            scene_show(scene, reader.turn[priority], moment->now);
    scene_expire(scene, moment->now);
    return r;
}
