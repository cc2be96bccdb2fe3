#include "daemon/state/codec/refusal.h"

#include <stdarg.h>
#include <stdio.h>

#include "proto/base/utf8.h"

int refuse(struct refusal *refusal, const char *error, const char *field, const char *format, ...)
{
    enum { SHOWN = 160 };
    va_list arguments;

    refusal->error = error;
    snprintf(refusal->field, sizeof refusal->field, "%.*s", (int)utf8_prefix(field, SHOWN), field);
    va_start(arguments, format);
    vsnprintf(refusal->why.text, sizeof refusal->why.text, format, arguments);
    va_end(arguments);
    return -1;
}

int refuse_json(struct refusal *refusal, const char *field, const cJSON *found,
                const char *expected, ...)
{
    char rule[256];
    va_list arguments;

    va_start(arguments, expected);
    vsnprintf(rule, sizeof rule, expected, arguments);
    va_end(arguments);
    if (cJSON_IsNumber(found))
        return refuse_field(refusal, field, "%s, but it is %.15g", rule, found->valuedouble);
    if (cJSON_IsString(found))
        return refuse_field(refusal, field, "%s, but it is the string \"%.*s\"", rule,
                            (int)utf8_prefix(found->valuestring, 40), found->valuestring);
    if (cJSON_IsArray(found))
        return refuse_field(refusal, field, "%s, but it is a list of %d", rule,
                            cJSON_GetArraySize(found));
    if (cJSON_IsBool(found))
        return refuse_field(refusal, field, "%s, but it is %s", rule,
                            cJSON_IsTrue(found) ? "true" : "false");
    return refuse_field(refusal, field, "%s, but it is %s", rule,
                        cJSON_IsObject(found) ? "an object" : "null");
}

int refuse_within(struct refusal *refusal, const char *list, size_t index)
{
    char inner[sizeof refusal->field];

    memcpy(inner, refusal->field, sizeof inner);
    snprintf(refusal->field, sizeof refusal->field, "%s[%zu]%s%s", list, index, *inner ? "." : "",
             inner);
    return -1;
}

int refuse_at(struct refusal *refusal, const char *field)
{
    snprintf(refusal->field, sizeof refusal->field, "%s", field);
    return -1;
}
