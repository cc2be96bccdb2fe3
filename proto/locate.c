#include "proto/locate.h"

#include <stdlib.h>

#include "proto/json.h"

static const char *skip_space(const char *text)
{
    return text + strspn(text, " \t\r\n");
}

/* Steps over a value or a name, and over the comma or colon after it. */
static const char *skip_value(const char *text, const char *end)
{
    struct json_scan scan;

    cJSON_Delete(json_parse_first(text, end - text, &scan));
    text += scan.end;
    return skip_space(text + (*text == ',' || *text == ':'));
}

static const char *find_element(const char *array, const char *end, long index)
{
    const char *at = skip_space(array + 1);

    for (; index > 0 && *at != ']'; index--)
        at = skip_value(at, end);
    return *at == ']' ? NULL : at;
}

static const char *find_member(const char *object, const char *end, const char *name, size_t length)
{
    for (const char *at = skip_space(object + 1); *at == '"'; at = skip_value(at, end)) {
        bool found = strncmp(at + 1, name, length) == 0 && at[1 + length] == '"';

        at = skip_value(at, end);
        if (found)
            return at;
    }
    return NULL;
}

size_t locate_field(const char *json, const char *field)
{
    const char *at = skip_space(json), *end = strchr(json, '\0');

    if (*at == '[' && starts_with(field, "items")) /* A bare list of them. */
        field += strlen("items");
    while (*field) {
        size_t length = 1 + strcspn(field + 1, ".[");
        const char *inner = NULL;

        if (*field == '[' && *at == '[')
            inner = find_element(at, end, strtol(field + 1, NULL, 10));
        else if (*field != '[' && *at == '{')
            inner = find_member(at, end, field, length);
        if (!inner)
            break;
        at = inner;
        field += length + (field[length] == '.');
    }
    return at - json;
}
