#include "daemon/state/codec/fields.h"

#include <math.h>

#include "proto/base/alloc.h"
#include "proto/base/duration.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"
#include "proto/protocol.h"

bool is_whole(const cJSON *json, double least, double most)
{
    return cJSON_IsNumber(json) && json->valuedouble >= least && json->valuedouble <= most &&
           json->valuedouble == (double)(int64_t)json->valuedouble;
}

bool is_finite(const cJSON *json)
{
    return cJSON_IsNumber(json) && isfinite(json->valuedouble);
}

int check_name(const char *name, const char *field, struct refusal *refusal)
{
    if (!*name)
        return refuse_field(refusal, field, "a name cannot be empty");
    if (strnlen(name, LIMIT_NAME + 1) > LIMIT_NAME)
        return refuse(refusal, "limit", field, "a name can be at most %d bytes", LIMIT_NAME);
    if (plain_has_control(name))
        return refuse_field(refusal, field, "a name cannot hold control characters");
    return 0;
}

static int refuse_unknown(struct refusal *refusal, const char *field, const char *noun,
                          const char *word, const char *const *known)
{
    struct why why;

    why_unknown(&why, noun, word, known);
    return refuse_field(refusal, field, "%s", why.text);
}

int find_choice(const struct field *field, const cJSON *json, struct refusal *refusal)
{
    if (!cJSON_IsString(json))
        return refuse_json(refusal, field->name, json, "%s must be a string, such as \"%s\"",
                           field->name, field->choices[0]);
    for (int i = 0; field->choices[i]; i++)
        if (streq(field->choices[i], json->valuestring))
            return i;
    return refuse_unknown(refusal, field->name, field->name, json->valuestring, field->choices);
}

static int read_whole(const struct field *field, const cJSON *json, void *object,
                      struct refusal *refusal)
{
    if (!is_whole(json, field->least, field->most))
        return refuse_json(refusal, field->name, json, "%s must be a whole number from %d to %d",
                           field->name, field->least, field->most);
    *(int *)field_in(field, object) = (int)json->valuedouble;
    return 0;
}

static void write_whole(const struct field *field, const void *object, struct buffer *out)
{
    buffer_printf(out, "%d", *(int *)field_in(field, object));
}

static int read_whole_or_flag(const struct field *field, const cJSON *json, void *object,
                              struct refusal *refusal)
{
    if (!cJSON_IsBool(json))
        return read_whole(field, json, object, refusal);
    *(int *)field_in(field, object) = cJSON_IsTrue(json);
    return 0;
}

static int read_choice(const struct field *field, const cJSON *json, void *object,
                       struct refusal *refusal)
{
    int choice = find_choice(field, json, refusal);

    if (choice < 0)
        return -1;
    *(int *)field_in(field, object) = choice;
    return 0;
}

static void write_choice(const struct field *field, const void *object, struct buffer *out)
{
    json_add_string(out, field->choices[*(int *)field_in(field, object)]);
}

static int read_flag(const struct field *field, const cJSON *json, void *object,
                     struct refusal *refusal)
{
    if (!cJSON_IsBool(json))
        return refuse_json(refusal, field->name, json, "%s must be true or false", field->name);
    *(bool *)field_in(field, object) = cJSON_IsTrue(json);
    return 0;
}

static void write_flag(const struct field *field, const void *object, struct buffer *out)
{
    buffer_add_text(out, *(bool *)field_in(field, object) ? "true" : "false");
}

static int read_number(const struct field *field, const cJSON *json, void *object,
                       struct refusal *refusal)
{
    if (!is_finite(json))
        return refuse_json(refusal, field->name, json, "%s must be a number such as 42.5",
                           field->name);
    *(double *)field_in(field, object) = json->valuedouble;
    return 0;
}

static void write_number(const struct field *field, const void *object, struct buffer *out)
{
    double value = *(double *)field_in(field, object);

    if (isfinite(value))
        json_add_number(out, value);
}

static int read_seconds(const struct field *field, const cJSON *json, void *object,
                        struct refusal *refusal)
{
    double time = is_finite(json) ? json->valuedouble * SECOND : 0;

    if (time <= 0 || time + 0.5 < field->least * MILLISECOND || time > DURATION_MAX)
        return refuse_json(refusal, field->name, json,
                           "%s must be a number of seconds, %s %g and at most ten years",
                           field->name, field->least ? "at least" : "above", field->least / 1e3);
    *(usec_t *)field_in(field, object) = MAX((usec_t)(time + 0.5), 1);
    return 0;
}

static void write_seconds(const struct field *field, const void *object, struct buffer *out)
{
    buffer_printf(out, "%.6f", (double)*(usec_t *)field_in(field, object) / SECOND);
}

static int read_string(const struct field *field, const cJSON *json, void *object,
                       struct refusal *refusal)
{
    if (!cJSON_IsString(json))
        return refuse_json(refusal, field->name, json, "%s must be a string in quotes",
                           field->name);
    *(char **)field_in(field, object) = xstrdup(json->valuestring);
    return 0;
}

static void write_string(const struct field *field, const void *object, struct buffer *out)
{
    const char *value = *(char **)field_in(field, object);

    if (value)
        json_add_string(out, value);
}

static int read_name(const struct field *field, const cJSON *json, void *object,
                     struct refusal *refusal)
{
    if (read_string(field, json, object, refusal) < 0)
        return -1;
    return check_name(json->valuestring, field->name, refusal);
}

static int read_name_or_whole(const struct field *field, const cJSON *json, void *object,
                              struct refusal *refusal)
{
    if (cJSON_IsString(json))
        return read_name(field, json, object, refusal);
    if (!is_whole(json, -1e15, 1e15))
        return refuse_json(refusal, field->name, json, "%s must be a string or a whole number",
                           field->name);
    *(char **)field_in(field, object) = xasprintf("%lld", (long long)json->valuedouble);
    return 0;
}

static int read_json(const struct field *field, const cJSON *json, void *object,
                     struct refusal *refusal UNUSED)
{
    *(const cJSON **)field_in(field, object) = json;
    return 0;
}

static int read_list(const struct field *field, const cJSON *json, void *object,
                     struct refusal *refusal)
{
    if (!cJSON_IsArray(json))
        return refuse_json(refusal, field->name, json, "%s must be a list in [ ]", field->name);
    return read_json(field, json, object, refusal);
}

const struct field_kind field_whole = {read_whole, write_whole, sizeof(int)};
const struct field_kind field_whole_or_flag = {read_whole_or_flag, write_whole, sizeof(int)};
const struct field_kind field_choice = {read_choice, write_choice, sizeof(int)};
const struct field_kind field_flag = {read_flag, write_flag, sizeof(bool)};
const struct field_kind field_number = {read_number, write_number};
const struct field_kind field_seconds = {read_seconds, write_seconds, sizeof(usec_t)};
const struct field_kind field_string = {read_string, write_string};
const struct field_kind field_name = {read_name, write_string};
const struct field_kind field_name_or_whole = {read_name_or_whole, write_string};
const struct field_kind field_list = {read_list};
const struct field_kind field_json = {read_json};

static int find_field(const struct field *fields, int variant, const char *name,
                      struct refusal *refusal)
{
    const char *known[FIELDS_MOST + 1], **end = known;

    for (int i = 0; fields[i].name; i++) {
        if (!(fields[i].allowed & BIT(variant)))
            continue;
        if (streq(fields[i].name, name))
            return i;
        *end++ = fields[i].name;
    }
    *end = NULL;
    return refuse_unknown(refusal, name, "field", name, known);
}

static int read_field(const struct field *field, bool needed, const cJSON *json, void *object,
                      struct refusal *refusal)
{
    if (json)
        return field->kind->read(field, json, object, refusal);
    return needed ? refuse_field(refusal, field->name, "%s is missing", field->name) : 0;
}

int fields_read_variant(const struct field *fields, const cJSON *json, void *object,
                        struct refusal *refusal)
{
    if (!cJSON_IsObject(json))
        return refuse_json(refusal, "", json, "this must be an object in { }");
    return read_field(fields, true, json_get(json, fields->name), object, refusal);
}

int fields_read(const struct field *fields, int variant, const cJSON *json, void *object,
                struct refusal *refusal)
{
    const cJSON *given[FIELDS_MOST] = {0}, *member;

    if (!cJSON_IsObject(json))
        return refuse_json(refusal, "", json, "this must be an object in { }");
    cJSON_ArrayForEach (member, json) {
        int row = find_field(fields, variant, member->string, refusal);

        if (row < 0)
            return -1;
        if (given[row])
            return refuse_field(refusal, member->string, "%s is given twice; give it only once",
                                member->string);
        given[row] = member;
    }
    for (int i = 0; fields[i].name; i++)
        if (read_field(&fields[i], fields[i].needed & BIT(variant), given[i], object, refusal) < 0)
            return -1;
    return 0;
}

void fields_write(const struct field *fields, int variant, const void *object, const void *blank,
                  struct buffer *out)
{
    buffer_add_text(out, "{");
    for (size_t first = out->length; fields->name; fields++) {
        size_t before = out->length, size = fields->kind->size;

        if (!(fields->allowed & BIT(variant)) || !fields->kind->write ||
            (size && memcmp(field_in(fields, object), field_in(fields, blank), size) == 0))
            continue;
        buffer_add_text(out, before == first ? "\"" : ",\"");
        buffer_add_text(out, fields->name);
        buffer_add_text(out, "\":");

        size_t named = out->length;
        fields->kind->write(fields, object, out);
        if (out->length == named)
            buffer_truncate(out, before);
    }
    buffer_add_text(out, "}");
}
