#include "daemon/values/condition_text.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

#define BLANKS " \t"

/* The first name of a test is the one that is printed. Longer signs come before shorter ones. */
// clang-format off
static const struct test_name {
    const char *name;
    enum test test;
    bool negated;
} test_names[] = {
    {"above", TEST_ABOVE},     {"below", TEST_BELOW},
    {"missing", TEST_MISSING}, {"is not missing", TEST_MISSING, true},
    {">=", TEST_AT_LEAST},     {"<=", TEST_AT_MOST},
    {"≥", TEST_AT_LEAST},      {"≤", TEST_AT_MOST},
    {">", TEST_ABOVE},         {"<", TEST_BELOW},
    {"is not", TEST_EQUAL, true}, {"is", TEST_EQUAL},
    {"!=", TEST_EQUAL, true},  {"==", TEST_EQUAL},        {"=", TEST_EQUAL},
};
// clang-format on

static bool ends_word(const char *text)
{
    return !*text || strchr(",}", *text) || number_skip_blanks(text) > text;
}

static const char *word_end(const char *text)
{
    while (!ends_word(text))
        text++;
    return text;
}

/* Returns what follows, or NULL. A rule may have commas between its words. */
static const char *after_word(const char *text, const char *word, bool must_end)
{
    for (text = number_skip_blanks(text); *text == ',';)
        text = number_skip_blanks(text + 1);
    if (strncasecmp(text, word, strlen(word)) != 0)
        return NULL;
    return !must_end || ends_word(text + strlen(word)) ? text + strlen(word) : NULL;
}

/* After "is", anything but a whole word such as "above" is a text to compare with. */
const char *condition_take_test(struct condition *condition, const char *text, struct why *why)
{
    const char *after_is = after_word(text, "is", true);
    const char *after_not = after_is ? after_word(after_is, "not", true) : NULL;

    text = after_not ? after_not : after_is ? after_is : text;
    condition->test = after_is ? TEST_EQUAL : TEST_EXISTS;
    condition->negated = after_not;
    for (const struct test_name *each = test_names; each < test_names + COUNT(test_names); each++) {
        const char *end = after_word(text, each->name, after_is || isalpha((uint8_t)*each->name));

        if (!end || (after_is && each->test == TEST_EQUAL))
            continue;
        if (after_not && test_has_order(each->test)) {
            why_set(why, 0,
                    "\"not\" cannot be used with a limit: instead of \"not above 80\", write "
                    "\"<= 80\"");
            return NULL;
        }
        condition->test = each->test;
        condition->negated |= each->negated;
        return end;
    }
    return text;
}

const char *condition_test_name(const struct condition *condition)
{
    const struct test_name *each = test_names;

    while (each->test != condition->test || each->negated != condition->negated)
        each++;
    return each->name;
}

/* Accepts only a known unit. Any other word is not part of the limit. */
static bool set_unit(struct number *number, const char *unit, size_t length, struct why *warning)
{
    struct number tried = *number;
    char letter = toupper((unsigned char)*unit);

    if (!number_set_unit(&tried, length == 1 ? &letter : unit, length) ||
        !isfinite(number_without_prefix(&tried)))
        return false;
    if (tried.measure == MEASURE_OTHER && (!tried.prefix || (length == 1 && *unit != letter)))
        return false;
    if (length == 1 && *unit == 'k')
        why_set(warning, 0, "\"k\" is read as 1024: write KB for a size, or the number in full");
    if (length == 1 && *unit == 'm')
        why_set(warning, 0, "\"m\" is read as megabytes: write MB for a size, or min for minutes");
    *number = tried;
    return true;
}

const char *limit_take_number(struct limit *limit, const char *text, struct why *warning)
{
    struct number *number = &limit->number;
    const char *end = number_scan(text, number);

    if (!end)
        return NULL;

    const char *unit = number_skip_blanks(end), *after = word_end(unit);
    bool has_unit = set_unit(number, unit, after - unit, warning);
    if (!has_unit && !ends_word(end))
        return NULL;
    if (number->ambiguous)
        why_set(warning, 0,
                "\"%.*s\" is read as %g: write it without the comma, or write %g if you meant "
                "decimals",
                (int)(end - text), text, number->written, number->written / 1000);
    return has_unit ? after : end;
}

/* One word in braces that is no name, such as {"on":1}, stays a text. */
bool limit_is_expression(const char *text)
{
    struct why unused;

    if (*text != '{' || !strchr(text, '}'))
        return false;

    const char *end = expression_check(text + 1, &unused);
    return (end && *end == '}') || strcspn(text, BLANKS) < strcspn(text, "}");
}

/* A word processor puts a closing quote mark after "=", so that can open a text too. */
static const char *take_quoted(struct limit *limit, const char *text)
{
    static const char *const marks[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"},
                                           {"”", "”"},   {"’", "’"}, {"„", "“"}};

    for (size_t i = 0; i < COUNT(marks); i++) {
        const char *start = starts_with(text, marks[i][0]) ? text + strlen(marks[i][0]) : NULL;
        const char *end = start ? strstr(start, marks[i][1]) : NULL;

        while (end && !ends_word(end + strlen(marks[i][1])))
            end = strstr(end + 1, marks[i][1]);
        if (end) {
            limit->text = xstrndup(start, end - start);
            return end + strlen(marks[i][1]);
        }
    }
    return NULL;
}

static const char *take_text(struct limit *limit, const char *text, const char *ends,
                             struct why *warning)
{
    const char *end = take_quoted(limit, text);

    if (end)
        return end;
    end = text + strcspn(text, ends);
    limit->text = xstrndup(text, end - text);
    if (end > text && end[-1] == ':')
        why_set(warning, 0,
                "the colon in \"%.*s\" is part of the text to compare with: remove the colon, or "
                "put the text in quotes",
                (int)utf8_prefix(limit->text, 60), limit->text);
    return end;
}

static const char *take_limit(struct condition *condition, const char *text, const char *ends,
                              struct why *warning, struct why *why)
{
    struct limit *limit = &condition->limit;

    if (test_has_order(condition->test) ? *text == '{' : limit_is_expression(text))
        return expression_take(text, &limit->expression, why);
    if (!test_has_order(condition->test))
        return take_text(limit, text, ends, warning);

    const char *end = limit_take_number(limit, text, warning);
    if (!end)
        why_set(why, 0,
                "expected a number or a value in braces after \"%s\", not \"%.*s\"; for example: "
                "temp > 30, or temp > {limit}",
                condition_test_name(condition),
                (int)utf8_prefix(text, MIN(strcspn(text, BLANKS), 60)), text);
    return end;
}

static const char *take_subject(struct condition *condition, const char *text, struct why *why)
{
    size_t length = strcspn(text, BLANKS CONDITION_SIGNS "}");

    if (*text == '{')
        return expression_take(text, &condition->subject, why);
    condition->subject = xstrndup(text, length);
    if (length <= LIMIT_NAME && value_name_is_valid(condition->subject))
        return text + length;
    why_set(
        why, 0,
        "a condition must start with the name of a value, for example: door=open, or temp > 30");
    return NULL;
}

/* `ends` has the characters that end a text without quotes. */
static const char *take_parts(struct condition *condition, const char *text, const char *ends,
                              struct why *warning, struct why *why)
{
    const char *test = take_subject(condition, text, why);
    const char *limit = test ? condition_take_test(condition, test, why) : NULL;

    if (!limit || condition->test < TEST_EQUAL)
        return limit;
    if (*test != '=' || limit > test + 1) /* In "name= text", the text to compare with is empty. */
        limit += strspn(limit, BLANKS);
    return take_limit(condition, limit, ends, warning, why);
}

const char *condition_take(struct condition *condition, const char *text, struct why *warning,
                           struct why *why)
{
    if (*text == '{') { /* The braces may be around the whole of it, as in {door=open}. */
        const char *end =
            take_parts(condition, text + 1 + strspn(text + 1, BLANKS), BLANKS "}", warning, why);

        if (end && condition->test != TEST_EXISTS && end[strspn(end, BLANKS)] == '}')
            return end + strspn(end, BLANKS) + 1;
        condition_clear(condition);
    }
    return take_parts(condition, text, BLANKS, warning, why);
}

/* In NAME=TEXT, all the rest is the text, with any spaces and quotes. */
struct condition *condition_from_field(const char *field)
{
    struct condition *condition = xcalloc(1, sizeof *condition);
    size_t length = strcspn(field, BLANKS CONDITION_SIGNS "{");
    bool is_plain = field[length] == '=' && !limit_is_expression(field + length + 1);
    struct why unused;
    const char *end = is_plain ? NULL : condition_take(condition, field, &unused, &unused);

    if (!end || end[strspn(end, BLANKS)]) {
        condition_clear(condition);
        length = strcspn(field, "=");
        condition->subject = xstrndup(field, length);
        condition->test = field[length] ? TEST_EQUAL : TEST_EXISTS;
        condition->limit.text = field[length] ? xstrdup(field + length + 1) : NULL;
        if (!value_name_is_valid(condition->subject))
            *condition->subject = '\0';
    }
    condition->field = xstrdup(field);
    return condition;
}

void condition_print_subject(const struct condition *condition, struct buffer *out)
{
    buffer_printf(out, strpbrk(condition->subject, BLANKS "{") ? "{%s}" : "%s", condition->subject);
}

void limit_print(const struct limit *limit, struct buffer *out)
{
    enum measure measure = limit->number.measure;

    if (limit->expression)
        buffer_printf(out, "{%s}", limit->expression);
    else if (limit->number.prefix)
        buffer_printf(out, "%.15g %s", limit->number.written, limit->number.metric_unit);
    else if (measure == MEASURE_BITRATE)
        buffer_printf(out, "%.15g bit/s", limit->number.value * 8);
    else
        buffer_printf(out, "%.15g%s", limit->number.value, measure == MEASURE_TIME ? " s" : "");
}
