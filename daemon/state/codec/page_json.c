#include "daemon/state/codec/page_json.h"

#include "daemon/layout/page_pack.h"
#include "proto/base/alloc.h"

static int check_values(const cJSON *values, struct refusal *refusal)
{
    const cJSON *json;
    size_t count = 0, bytes = 0;

    if (!cJSON_IsObject(values))
        return refuse_json(refusal, "values", values,
                           "values must be an object such as {\"temp\": 21.5}");
    cJSON_ArrayForEach (json, values) {
        if (check_name(json->string, "values", refusal) < 0)
            return -1;
        if (!value_name_is_valid(json->string))
            return refuse_field(refusal, "values",
                                "a value's name has no spaces and none of { } : |");
        if (!is_finite(json) && !cJSON_IsString(json))
            return refuse_json(refusal, "values", json, "%s must be a number or a string",
                               json->string);
        bytes += cJSON_IsString(json) ? strlen(json->valuestring) : 0;
        if (++count > LIMIT_PAGE_VALUES || bytes > LIMIT_PAGE)
            return refuse(refusal, "limit", "values",
                          "a page can have at most %d values, of %d KiB in all", LIMIT_PAGE_VALUES,
                          LIMIT_PAGE >> 10);
    }
    return 0;
}

static int read_values(const struct field *field, const cJSON *json, void *item,
                       struct refusal *refusal)
{
    if (check_values(json, refusal) < 0)
        return -1;
    *(char **)field_in(field, item) = must(cJSON_PrintUnformatted(json));
    return 0;
}

static void write_values(const struct field *field, const void *item, struct buffer *out)
{
    const char *json = *(char **)field_in(field, item);

    buffer_add_text(out, json ? json : "");
}

const struct field_kind field_page_values = {read_values, write_values};

int page_from_json(struct item *page, const cJSON *values, struct refusal *refusal)
{
    struct why why;

    if (strlen(page->text.string) > LIMIT_PAGE)
        return refuse(refusal, "limit", "text", "a page can hold at most %d KiB of text",
                      LIMIT_PAGE >> 10);

    int line = page_parse_with(page, page->text.string, values, &why);
    return line ? refuse_field(refusal, "text", "line %d: %s", line, why.text) : 0;
}
