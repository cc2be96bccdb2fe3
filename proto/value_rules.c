#include "proto/value_rules.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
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

/* Matches one character, or one number, and moves past it. */
static bool match_one(const char **name, const char **pattern)
{
    bool is_number = **pattern == '#';
    const char *wanted = *pattern + (**pattern == '\\');
    size_t length = is_number ? strspn(*name, "0123456789") : **name && **name == *wanted;

    *name += length;
    *pattern = length ? wanted + 1 : *pattern;
    return length;
}

/* After a mismatch, only the latest * needs to take more. */
static bool matches_alternative(const char *name, const char *pattern)
{
    const char *after_star = NULL, *retry = NULL;

    for (;;) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = name;
        } else if ((!*pattern || *pattern == '|') && (!*name || pattern == after_star)) {
            return true;
        } else if (!match_one(&name, &pattern)) {
            if (!retry || !*retry)
                return false;
            pattern = after_star;
            name = ++retry;
        }
    }
}

bool value_name_matches(const char *name, const char *pattern)
{
    while (!matches_alternative(name, pattern)) {
        pattern += strcspn(pattern, "|");
        if (!*pattern++)
            return false;
    }
    return true;
}

void value_pattern_append(struct buffer *pattern, const char *text)
{
    for (; *text; text++) {
        buffer_add_text(pattern, strchr("*#\\", *text) ? "\\" : "");
        buffer_add(pattern, text, 1);
    }
}

size_t value_pattern_fixed(const char *pattern)
{
    return strchr(pattern, '|') ? 0 : strcspn(pattern, "*#\\");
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
    char printed[32];

    snprintf(printed, sizeof printed, "%.*g",
             strspn(text, "-0123456789") == strlen(text) ? DBL_DECIMAL_DIG : DBL_DIG, number);
    return streq(printed, text);
}

double value_number_from_text(const char *text, enum text_origin origin)
{
    errno = 0;

    double number = strtod(text, NULL);
    if (origin == TEXT_FROM_SOURCE)
        return isfinite(number) && prints_as(number, text) ? number : NAN;
    return errno == 0 && is_json_number(text) && !has_too_many_digits(text) ? number : NAN;
}
