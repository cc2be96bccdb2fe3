#include "proto/flatten.h"

#include <math.h>
#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/utf8.h"
#include "proto/protocol.h"
#include "proto/value_rules.h"

struct json_walk {
    struct flattener *flattener;
    struct buffer name;
    size_t prefix_length;
};

cJSON *flatten_read_text(const char *text, bool as_typed)
{
    double number = as_typed ? NAN : value_number_from_text(text, TEXT_FROM_CLIENT);

    if (!*text)
        return must(cJSON_CreateNull());
    return must(isnan(number) ? cJSON_CreateString(text) : cJSON_CreateNumber(number));
}

void flatten_give(struct flattener *flattener, const char *name, cJSON *value)
{
    if (strlen(name) > LIMIT_NAME) {
        flattener->skipped_name = true;
        cJSON_Delete(value);
        return;
    }
    if (cJSON_IsString(value) && strlen(value->valuestring) > LIMIT_VALUE_TEXT) {
        flattener->cut_text = true;
        value->valuestring[utf8_prefix(value->valuestring, LIMIT_VALUE_TEXT)] = '\0';
    }
    flattener->take(flattener->context, name, value);
}

static cJSON *read_scalar(const cJSON *json, bool as_typed)
{
    if (cJSON_IsNumber(json))
        return flatten_read_text(isfinite(json->valuedouble) ? json->valuestring : "", as_typed);
    if (cJSON_IsBool(json))
        return must(cJSON_CreateString(cJSON_IsTrue(json) ? "true" : "false"));
    return must(cJSON_Duplicate(json, false));
}

static void remove_under(const struct json_walk *walk, const char *dot, const char *wildcards)
{
    struct buffer pattern = {0};

    value_pattern_append(&pattern, buffer_text(&walk->name));
    buffer_printf(&pattern, "%s%s", dot, wildcards);
    if (walk->flattener->remove && walk->name.length < LIMIT_NAME)
        walk->flattener->remove(walk->flattener->context, pattern.data);
    buffer_free(&pattern);
}

/* The patterns of the outermost list cover all that is in it. */
static void visit(struct json_walk *walk, const cJSON *json, bool in_list)
{
    struct buffer *name = &walk->name;
    size_t outer = name->length, index = 0;
    const char *dot = outer > walk->prefix_length ? "." : "";

    if (cJSON_IsArray(json) && !in_list) {
        remove_under(walk, dot, "#");
        remove_under(walk, dot, "#.*");
    }
    if (*dot && cJSON_IsNull(json) && !in_list)
        remove_under(walk, dot, "*");
    if (*dot && !cJSON_IsObject(json) && !cJSON_IsArray(json))
        flatten_give(walk->flattener, name->data, read_scalar(json, walk->flattener->as_typed));
    for (const cJSON *inner = json->child; inner; inner = inner->next) {
        buffer_add_text(name, dot);
        if (inner->string)
            value_name_append(name, inner->string, UTF8_REPLACEMENT);
        else
            buffer_printf(name, "%zu", index++);
        if (name->length > LIMIT_NAME)
            walk->flattener->skipped_name = true;
        else
            visit(walk, inner, in_list || cJSON_IsArray(json));
        buffer_truncate(name, outer);
    }
}

size_t flatten_top_index(const char *name)
{
    bool is_item = value_name_matches(name, "#|#.*") && !value_name_matches(name, "0#*|#.#.#.#*");

    return is_item ? MIN(strtoul(name, NULL, 10), LIMIT_VALUES) : LIMIT_VALUES;
}

void flatten_json(struct flattener *flattener, const char *prefix, const cJSON *json)
{
    struct json_walk walk = {flattener, .prefix_length = strlen(prefix)};

    buffer_add_text(&walk.name, prefix);
    visit(&walk, json, false);
    buffer_free(&walk.name);
}
