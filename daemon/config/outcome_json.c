/* The values NAME.key of a file or a command that gives JSON. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/config/outcome.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"
#include "proto/flatten.h"

#define BLANKS " \n"

enum { MEMBERS_COUNT_MOST = 4096 };

bool outcome_looks_like_json(const char *text)
{
    text += strspn(text, BLANKS);
    if (*text != '{' && *text != '[')
        return false;

    const char *next = text + 1 + strspn(text + 1, " ");
    size_t digits = strspn(next, "-.0123456789");
    return strchr("\n\"", *next) ||
           (*text == '[' && (strchr("{[", *next) || (digits && next[digits] == ',')));
}

struct member_list {
    struct buffer json;
    size_t count;
};

static void add_member(void *context, const char *name, cJSON *value)
{
    struct member_list *list = context;

    if (!cJSON_IsNull(value) && list->count++ < MEMBERS_COUNT_MOST) {
        buffer_add_text(&list->json, list->json.length ? "," : "{");
        json_add_string(&list->json, name);
        buffer_add_text(&list->json, ":");
        json_print(&list->json, value);
    }
    cJSON_Delete(value);
}

static void store_members(struct outcome *outcome, const cJSON *json, const char *name)
{
    struct member_list list = {0};
    struct flattener flattener = {add_member, .context = &list};
    char *prefix = xasprintf("%s.", name);

    flatten_json(&flattener, prefix, json);
    buffer_add_text(&list.json, list.count ? "}" : "{}");
    if (list.count > MEMBERS_COUNT_MOST || list.json.length >= sizeof outcome->members)
        why_set(&outcome->warning, 0,
                "the JSON has more than %d values, or %zu KiB of names and values; pick a part of "
                "it with jq",
                MEMBERS_COUNT_MOST, sizeof outcome->members >> 10);
    else
        memcpy(outcome->members, list.json.data, list.json.length + 1);
    if (*outcome->members && (flattener.skipped_name || flattener.cut_text))
        why_set(&outcome->warning, 0,
                "in the JSON, names over %d bytes are skipped, and strings over %d bytes are cut",
                LIMIT_NAME, LIMIT_VALUE_TEXT);
    buffer_free(&list.json);
    free(prefix);
}

/* False for a line such as "[3] done". More lines may follow, as in JSON Lines. */
static bool ends_its_line(const char *text, size_t end)
{
    while (text[end] && end && text[end - 1] == ' ')
        end--;
    return !text[end] || text[end - 1] == '\n';
}

/* A first line that is only a part of the JSON is of no use. */
static void store_on_one_line(struct outcome *outcome, const cJSON *json)
{
    struct buffer line = {0};

    json_print(&line, json);
    snprintf(outcome->text, sizeof outcome->text, "%.*s",
             (int)utf8_prefix(line.data, LIMIT_VALUE_TEXT), line.data);
    outcome->kind = OUTCOME_TEXT;
    buffer_free(&line);
}

static bool is_document(const cJSON *json, const char *text, size_t end)
{
    return (cJSON_IsObject(json) || cJSON_IsArray(json)) && ends_its_line(text, end);
}

/* Reads JSON Lines as a list, up to the first line that is something else. */
static void store_lines(struct outcome *outcome, const char *text,
                        const struct source_setting *source)
{
    cJSON *list = must(cJSON_CreateArray());
    size_t at = 0, length = strlen(text), count = 0;

    for (struct json_scan scan; at < length; at += scan.end, count++) {
        cJSON *json = json_parse_printed(text + at, length - at, &scan);

        if (!is_document(json, text + at, scan.end)) {
            cJSON_Delete(json);
            break;
        }
        cJSON_AddItemToArray(list, json);
    }
    if (at < length)
        why_set(&outcome->warning, 0, "line %d is not JSON, so it and the rest are skipped",
                json_line_at(text, at));
    else if (count > 1 && !source->is_list)
        why_set(&outcome->warning, 0,
                "its lines of JSON are read as a list, but one line alone would not be; add the "
                "word \"list\" to the setting");

    bool is_list = count > 1 || (source->is_list && cJSON_IsObject(list->child));
    store_members(outcome, is_list ? list : list->child, source->name);
    cJSON_Delete(list);
}

bool outcome_read_json(struct outcome *outcome, const char *text,
                       const struct source_setting *source, bool is_cut)
{
    struct json_scan scan;
    cJSON *json = json_parse_printed(text, strlen(text), &scan);
    size_t line = strcspn(text, "\n");
    bool is_json = is_document(json, text, scan.end);
    bool fits_line = line <= LIMIT_VALUE_TEXT && line + strspn(text + line, BLANKS) >= scan.end;

    if (is_json && !is_cut)
        store_lines(outcome, text, source);
    else if (is_cut && (is_json || outcome_looks_like_json(text)))
        why_set(&outcome->warning, 0, "the JSON is larger than %d MiB", OUTCOME_MIB);
    else if (outcome_looks_like_json(text) || source->is_list)
        why_set(&outcome->warning, 0, "line %d of the JSON: %s", json_line_at(text, scan.end),
                json ? "unexpected text after the value" : scan.problem);
    if (is_json && !fits_line)
        store_on_one_line(outcome, json);
    cJSON_Delete(json);
    return is_json && !fits_line;
}

void outcome_add_members(const struct outcome *outcome, const struct source_settings *sources,
                         struct values *names, cJSON *values)
{
    cJSON *members = cJSON_Parse(outcome->members), *member;
    struct values now = {0};

    cJSON_ArrayForEach (member, members) {
        if (source_settings_find(sources, member->string) || values_find(&now, member->string))
            continue;
        values_put(&now, member->string, NEVER);
        cJSON_AddItemToObject(values, member->string, cJSON_Duplicate(member, false));
    }
    for (size_t i = 0; i < names->count; i++)
        if (!values_find(&now, names->at[i]->name) &&
            !source_settings_find(sources, names->at[i]->name))
            cJSON_AddNullToObject(values, names->at[i]->name);
    values_clear(names);
    *names = now;
    cJSON_Delete(members);
}
