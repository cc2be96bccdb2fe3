#include "daemon/state/restorer.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "daemon/state/codec/item_json.h"
#include "proto/base/duration.h"

/* Configured values have room of their own, and clients may have set theirs meanwhile. */
enum { VALUES_MOST = 4 * LIMIT_VALUES };

static int take_header(struct restorer *r, const struct record *record, struct why *why)
{
    const struct moment *moment = &r->moment;
    double ago = record->boot && streq(record->boot, moment->boot)
                     ? moment->now - record->uptime * SECOND
                     : moment->wall - record->time * SECOND;

    if (record->format > (r->is_kept_file ? KEPT_FORMAT : STATE_FORMAT))
        return why_set(why, -1, "format %d is too new for this oledd", record->format);
    r->saved = moment->now - (isnan(ago) ? 0 : (usec_t)CLAMP(ago, 0, DURATION_MAX));
    r->format = record->format;
    r->pass = r->format >= FIRST_FORMAT_WITH_CHANGES ? PASS_FIND_END : PASS_RESTORE;
    return 0;
}

static usec_t expiry_of(const struct restorer *r, const struct record *record)
{
    return r->is_kept_file ? NEVER : clock_after(r->saved, record->left);
}

/* Decides which screen is in front. `previous` was, and stays if a client has just drawn it. */
static void restore_turn(struct restorer *r, struct screen *screen, struct screen *previous,
                         bool had_turn)
{
    bool stays =
        previous && (!had_turn || (previous->origin == FROM_CLIENT && !previous->restored));

    scene_show(&r->director->scene, stays ? previous : screen, r->moment.now);
}

static int add_screen(struct restorer *r, const struct record *record, struct why *why)
{
    struct scene *scene = &r->director->scene;
    struct drawing drawing = {.screen = record->name,
                              .priority = record->priority,
                              .keep = r->is_kept_file,
                              .restored = true};
    struct screen *previous = scene->turn[record->priority];
    struct screen *screen = scene_draw(scene, &drawing, r->moment.now, why);

    if (!screen)
        return -1;
    screen->ttl = r->is_kept_file ? 0 : record->ttl;
    scene_set_expiry(scene, screen, expiry_of(r, record));
    restore_turn(r, screen, previous, record->turn);
    return 0;
}

static int take_screen(struct restorer *r, const struct record *record, struct why *why)
{
    struct scene *scene = &r->director->scene;
    struct screen *screen = scene_find(scene, record->name, FROM_CLIENT);

    r->is_outdated = screen || record->kept;
    if (!r->is_outdated)
        return add_screen(r, record, why);
    scene->kept_edits += r->is_kept_file;
    if (screen && screen->restored) {
        scene_move_last(scene, screen);
        restore_turn(r, screen, scene->turn[screen->priority], record->turn);
    }
    return 0;
}

static int add_value(struct restorer *r, const struct record *record, struct why *why)
{
    struct values *values = &r->director->scene.facts.clients;

    if (values->count >= VALUES_MOST || !value_name_is_valid(record->name) ||
        (record->text ? strlen(record->text) > LIMIT_VALUE_TEXT : isnan(record->number)))
        return why_set(why, -1,
                       "the value has a bad name or content, or there are too many values");

    struct value *value = values_put(values, record->name, expiry_of(r, record));
    if (record->text)
        value_set_text(value, record->text);
    else
        value_set_number(value, record->number);
    value_set_history(value, record->history.at, record->history.count);
    value->kept = r->is_kept_file;
    if (r->is_kept_file)
        value_record(value, value->number);
    values_count(values, value);
    return 0;
}

static int take_value(struct restorer *r, const struct record *record, struct why *why)
{
    struct scene *scene = &r->director->scene;
    struct value *value = values_find(&scene->facts.clients, record->name);

    scene->edits++;
    scene->kept_edits += r->is_kept_file;
    if (value && value->kept && record->kept) {
        value_set_history(value, record->history.at, record->history.count);
        values_count(&scene->facts.clients, value);
    }
    return value || record->kept ? 0 : add_value(r, record, why);
}

static bool is_changed_later(const struct restorer *r, const struct record *record)
{
    char *name = record_describe(record);
    const struct value *latest = values_find(&r->latest, name);

    free(name);
    return latest && latest->number > r->line;
}

static int apply_record(struct restorer *r, const struct record *record, struct why *why)
{
    if (record->kind == RECORD_SCREEN)
        snprintf(r->screen, sizeof r->screen, "%s", record->name);
    r->is_outdated = record->removed || is_changed_later(r, record);
    if (r->is_outdated)
        return 0;
    switch (record->kind) {
    case RECORD_SCREEN:
        return take_screen(r, record, why);
    case RECORD_VALUE:
        return take_value(r, record, why);
    case RECORD_HEADER:
        return take_header(r, record, why);
    case RECORD_BRIGHTNESS:
        director_set_brightness(r->director, record->brightness, r->is_kept_file);
        break;
    case RECORD_INVERT:
        director_set_invert(r->director, record->invert, r->is_kept_file);
        break;
    case RECORD_POWER:
        director_set_power(r->director, record->power, r->is_kept_file);
        break;
    case RECORD_END:
        r->has_ended = true;
    }
    return 0;
}

static int take_record(struct restorer *r, const cJSON *json, struct refusal *refusal)
{
    struct record record;
    int result = record_from_json(&record, json, refusal);

    r->screen[0] = '\0';
    if (result == 0 && (record.kind == RECORD_HEADER) != (r->line == 1))
        result = why_set(&refusal->why, -1,
                         "the format number must be on the first line, and only there");
    if (result == 0)
        result = apply_record(r, &record, &refusal->why);
    record_clear(&record);
    return result;
}

/* The screen is looked up each time, as a client may have replaced or removed it. */
static int take_item(struct restorer *r, const cJSON *json, struct refusal *refusal)
{
    struct scene *scene = &r->director->scene;
    struct screen *screen = scene_find(scene, r->screen, FROM_CLIENT);

    if (!r->screen[0])
        return why_set(&refusal->why, -1, "found an item, but expected its screen before it");
    if (r->is_outdated || !screen || !screen->restored)
        return 0;

    struct item *item = item_from_json(json, refusal);
    return item ? scene_restore_item(scene, screen, item, r->moment.now, &refusal->why) : -1;
}

static int take_line(struct restorer *r, const char *line, size_t length, struct refusal *refusal)
{
    struct json_scan scan;
    cJSON *json = json_parse(line, length, &scan);

    if (!json)
        return why_set(&refusal->why, -1, "%s", scan.problem);

    int result = (json_get(json, "type") ? take_item : take_record)(r, json, refusal);
    cJSON_Delete(json);
    return result;
}

/* A change that a power cut interrupted was never answered, so it is left out. */
static void find_end(struct restorer *r, const char *line, size_t length)
{
    r->has_hole |= strlen(line) < length;
    if (!streq(line, END_LINE))
        return;
    if (!r->has_hole || !r->base)
        r->end = ftell(r->file);
    r->base = r->base ? r->base : r->end;
    r->has_hole = false;
}

static void index_line(struct restorer *r, const char *line, size_t length)
{
    if (ftell(r->file) <= r->base || starts_with(line, "{\"type\""))
        return;

    struct json_scan scan;
    struct refusal refusal;
    struct record record = {0};
    cJSON *json = json_parse(line, length, &scan);

    if (json && record_from_json(&record, json, &refusal) == 0 && !record.kept) {
        char *name = record_describe(&record);

        value_set_number(values_put(&r->latest, name, NEVER), r->line);
        free(name);
    }
    record_clear(&record);
    cJSON_Delete(json);
}

/* Goes back to the line after the header. */
static void start_next_pass(struct restorer *r)
{
    r->pass = r->pass == PASS_FIND_END ? PASS_INDEX : PASS_RESTORE;
    r->line = 1;
    fseek(r->file, 0, SEEK_SET);
    for (int byte = 0; byte != '\n' && byte != EOF;)
        byte = getc(r->file);
}

/* Of the kept screens, the oldest is in front, even if it changed last. */
static void show_oldest(struct restorer *r)
{
    struct scene *scene = &r->director->scene;
    unsigned done = 0;

    for (struct screen *screen = scene->screens; screen; screen = screen->next) {
        const struct screen *turn = scene->turn[screen->priority];

        if (screen->restored && turn && turn->restored && !(done & BIT(screen->priority))) {
            done |= BIT(screen->priority);
            scene_show(scene, screen, r->moment.now);
        }
    }
}

static void finish(struct restorer *r)
{
    bool needs_end = !r->line || r->format >= FIRST_FORMAT_WITH_END;

    if (ferror(r->file))
        why_set(&r->problem, 0, "%s", strerror(errno));
    else if (needs_end && !r->has_ended && !*r->problem.text)
        why_set(&r->problem, 0, "the file ends too early, after %d lines", r->line);
    if (r->is_kept_file)
        show_oldest(r);
    values_clear(&r->latest);
    r->is_finished = true;
}

/* Returns the work that it took, as a number of restored bytes. */
static size_t read_line(struct restorer *r, const char *line, size_t length)
{
    struct refusal refusal;

    r->line++;
    if (r->pass != PASS_RESTORE) {
        (r->pass == PASS_FIND_END ? find_end : index_line)(r, line, length);
        return 32 + length / 16;
    }
    if (take_line(r, line, length, &refusal) < 0 && !*r->problem.text)
        why_set(&r->problem, 0, "line %d: %s", r->line, refusal.why.text);
    return length;
}

bool restorer_step(struct restorer *r, const struct moment *moment, size_t bytes)
{
    char *line = NULL;
    size_t capacity = 0;
    bool goes_on = true;

    r->moment = *moment;
    for (size_t done = 0; goes_on && done < bytes;) {
        bool is_at_end = r->pass != PASS_FIND_END && r->end && ftell(r->file) >= r->end;
        ssize_t length = is_at_end ? -1 : getline(&line, &capacity, r->file);

        if (length >= 0)
            done += read_line(r, line, length);
        else if (r->pass != PASS_RESTORE)
            start_next_pass(r);
        else
            finish(r);
        /* Without a header, no line means anything. */
        goes_on = r->format && !r->is_finished;
    }
    free(line);
    scene_expire(&r->director->scene, moment->now);
    return goes_on;
}
