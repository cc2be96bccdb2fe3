#include "proto/value_rules.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "proto/base/plain.h"
#include "proto/base/utf8.h"
#include "proto/json.h"

bool value_name_is_valid(const char *name)
{
    return *name && !strpbrk(name, NOT_IN_NAMES) && !plain_has_control(name);
}

void value_name_append(struct buffer *name, const char *text, uint32_t unreadable)
{
    while (*text) {
        bool is_reserved = strchr(NOT_IN_NAMES, *text);
        uint32_t code = utf8_next(&text);

        if (is_reserved || plain_is_control(code))
            code = '_';
        utf8_add(name, code == UTF8_REPLACEMENT ? unreadable : code);
    }
}

static bool is_json_number(const char *text)
{
    struct json_scan scan;
    cJSON *json = json_parse(text, strlen(text), &scan);
    bool is_number = cJSON_IsNumber(json);

    cJSON_Delete(json);
    return is_number;
}

/* A serial number or a hash may look like a whole number, with more digits than a double holds. */
static bool has_too_many_digits(const char *number)
{
    return !strpbrk(number, ".eE") && strlen(number + strspn(number, "-0")) > DBL_DIG;
}

static bool prints_as(double number, const char *text)
{
    struct buffer printed = {0};

    json_add_number(&printed, number);

    bool is_same = streq(printed.data, text);
    buffer_free(&printed);
    return is_same;
}

double value_number_from_text(const char *text, enum text_origin origin)
{
    errno = 0;

    double number = strtod(text, NULL);
    if (origin == TEXT_FROM_SOURCE)
        return isfinite(number) && prints_as(number, text) ? number : NAN;
    return errno == 0 && is_json_number(text) && !has_too_many_digits(text) ? number : NAN;
}
