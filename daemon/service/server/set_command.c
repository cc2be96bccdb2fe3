/* The command `set`: what it removes, what it sets, and whether there is room for that. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/service/server/call.h"
#include "daemon/service/server/value_room.h"
#include "proto/base/alloc.h"
#include "proto/flatten.h"

enum {
    MATCHING_MOST = 128 * LIMIT_VALUES, /* Names tried, times the bytes of pattern tried on each. */
    FEW_VALUES = 64,
    LIST_GAP_MOST = 3, /* Items in a row that left no name, such as null or {}. */
};

/* The members of `values`, sorted by name. */
struct assignments {
    const cJSON **at;
    size_t count;
};

static struct values *table_of(const struct call *call)
{
    return &call->scene->facts.clients;
}

/* Equal names keep their order, which read_assignments puts in the unused `valueint`. */
static int compare_names(const void *a, const void *b)
{
    const cJSON *first = *(const cJSON *const *)a, *second = *(const cJSON *const *)b;
    int order = strcmp(first->string, second->string);

    return order ? order : first->valueint - second->valueint;
}

static int check_value(const cJSON *json, const cJSON *previous, struct refusal *refusal)
{
    char field[sizeof refusal->field];

    snprintf(field, sizeof field, "values.%s", json->string);
    if (check_name(json->string, field, refusal) < 0)
        return -1;
    if (!value_name_is_valid(json->string))
        return refuse_field(
            refusal, field,
            "a value's name must not have spaces or any of { } : | (for example: room_temp)");
    if (previous && streq(previous->string, json->string))
        return refuse_field(refusal, field, "%s is given twice", json->string);
    if (!is_finite(json) && !cJSON_IsString(json) && !cJSON_IsNull(json))
        return refuse_field(refusal, field, "a value must be a finite number, a string or null");
    if (cJSON_IsString(json) && strlen(json->valuestring) > LIMIT_VALUE_TEXT)
        return refuse(refusal, "limit", field, "a value can be at most %d bytes", LIMIT_VALUE_TEXT);
    return 0;
}

static int read_assignments(struct call *call, struct assignments *list)
{
    const cJSON *object = call->request.values, *previous = NULL;
    struct refusal *refusal = &call->refusal;

    if (!cJSON_IsObject(object))
        return refuse_field(refusal, "values", "values must be an object of names and values");
    list->at = xcalloc(cJSON_GetArraySize(object) + 1, sizeof(cJSON *));
    for (cJSON *json = object->child; json; json = json->next) {
        json->valueint = list->count;
        list->at[list->count++] = json;
    }
    qsort(list->at, list->count, sizeof(cJSON *), compare_names);
    for (size_t i = 0; i < list->count; i++) {
        const cJSON *json = list->at[i];

        if (check_value(json, previous, refusal) < 0)
            return -1;
        /* A null for an unknown name does nothing, so the name may come again. */
        previous = !cJSON_IsNull(json) || values_find(table_of(call), json->string) ? json : NULL;
    }
    return 0;
}

/* A list without a prefix shares the table with names such as 2024.total. It counts up from 0, so
 * it ends where the numbers stop. */
static size_t top_list_length(const struct values *values)
{
    bool is_used[LIMIT_VALUES + 1] = {0};
    size_t length = 0;

    for (size_t i = 0; i < values->count; i++)
        is_used[flatten_top_index(values->at[i]->name)] = true;
    for (size_t i = 0; i < LIMIT_VALUES && i <= length + LIST_GAP_MOST; i++)
        length = is_used[i] ? i + 1 : length;
    return length;
}

static int mark_matches(struct call *call, struct value_room *room)
{
    const char *only = call->request.only;
    const cJSON *json;
    uint64_t work = 0;
    size_t top_length = SIZE_MAX; /* Not counted yet. */

    cJSON_ArrayForEach (json, call->request.remove) {
        const char *pattern = cJSON_GetStringValue(json);
        if (!pattern)
            return refuse_json(&call->refusal, "remove", json,
                               "remove must be a list of patterns, such as [\"dev*\"]");

        size_t fixed = value_pattern_fixed(pattern);
        struct value_range range = values_with_prefix(table_of(call), pattern, fixed);
        work += (uint64_t)(range.end - range.first) *
                (1 + strlen(pattern + fixed) + (only ? strlen(only) / 8 : 0));
        if (work > MATCHING_MOST)
            return refuse(&call->refusal, "limit", "remove",
                          "the patterns would take too long to match; send fewer at a time");
        if (*pattern == '#' && top_length == SIZE_MAX)
            top_length = top_list_length(table_of(call));
        for (struct value **at = range.first; at != range.end; at++)
            if (value_name_matches((*at)->name + fixed, pattern + fixed) &&
                (*pattern != '#' || flatten_top_index((*at)->name) < top_length) &&
                (!only || value_name_matches((*at)->name, only)))
                value_room_mark(room, *at, true);
    }
    return 0;
}

static size_t bytes_of(const cJSON *json)
{
    return strlen(json->string) + (cJSON_IsString(json) ? strlen(json->valuestring) : 0);
}

/* With `partial`, drops from the list what does not fit. A value that stays keeps its history. */
static int find_room(struct call *call, struct assignments *list, struct value_room *room)
{
    size_t asked = list->count;

    for (size_t i = 0; i < asked; i++) {
        struct value *old = values_find(table_of(call), list->at[i]->string);

        if (old)
            value_room_mark(room, old, cJSON_IsNull(list->at[i]));
    }
    list->count = 0;
    for (size_t i = 0; i < asked; i++) {
        const cJSON *json = list->at[i];
        const struct value *old = values_find(table_of(call), json->string);

        if (cJSON_IsNull(json) || value_room_take(room, json->string, old, bytes_of(json)))
            list->at[list->count++] = json;
    }
    if (call->request.partial)
        cJSON_AddNumberToObject(call->reply, "skipped", asked - list->count);
    else if (list->count < asked)
        return refuse(&call->refusal, "limit", "values",
                      "there can be at most %d values, with %d MiB of names and strings; remove "
                      "some, for example with: oledctl set 'dev*='",
                      LIMIT_VALUES, LIMIT_VALUE_BYTES >> 20);
    return 0;
}

/* Half of the long histories are kept for small requests, so that a dump of thousands of numbers
 * does not shorten the graph of a script. */
static void set_value(struct call *call, const cJSON *json, bool is_one_of_few)
{
    struct values *values = table_of(call);
    struct value *value =
        values_put(values, json->string, clock_after(call->now, call->request.ttl));

    call->scene->kept_edits += value->kept || call->request.keep;
    value->kept = call->request.keep;
    if (cJSON_IsString(json))
        value_set_text(value, json->valuestring);
    else
        value_set_number(value, json->valuedouble);
    if (values->long_histories < LIMIT_LONG_HISTORIES / (is_one_of_few ? 1 : 2))
        value_record(value, value->number);
    else
        value_record_short(value, value->number);
    values_count(values, value);
}

static void apply(struct call *call, const struct assignments *list)
{
    struct sources *sources = &call->display->sources;

    for (size_t i = 0; i < list->count; i++) {
        const cJSON *json = list->at[i];

        if (!cJSON_IsNull(json))
            set_value(call, json, list->count <= FEW_VALUES);
        sources_note_set(sources, json->string, call->request.reason, cJSON_IsNull(json));
    }
    if (call->request.source)
        sources_expect_no_value(sources, call->request.source,
                                clock_after(call->now, call->request.ttl));
    call->scene->edits++;
}

int command_set(struct call *call)
{
    struct value_room room = value_room_measure(table_of(call), &call->display->config->sources);
    struct assignments list = {0};
    bool is_accepted = read_assignments(call, &list) == 0 && mark_matches(call, &room) == 0 &&
                       find_room(call, &list, &room) == 0;

    if (room.leaving)
        call->scene->kept_edits += values_sweep(table_of(call), is_accepted);
    if (is_accepted)
        apply(call, &list);
    if (is_accepted && call->request.wake)
        command_wake(call);
    free(list.at);
    return is_accepted ? 0 : -1;
}
