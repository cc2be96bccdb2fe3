#include "proto/base/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "proto/base/words.h"

#define DIGITS "0123456789"

enum { DIGITS_MOST = 400, UNIT_MOST = 24 };

static const char *const blanks[] = {" ", "\t", "\r", "\n", "\u00a0", "\u2009", "\u202f", NULL};
static const char *const minuses[] = {"-", "\u2212", NULL};
static const char *const group_marks[] = {",", ".", "'", "’", "\u00a0", "\u2009", "\u202f", NULL};
static const char *const degree_signs[] = {"°", "º", "'", "degrees", "deg", NULL};

const char *number_skip_blanks(const char *text)
{
    while (leading_word(text, blanks))
        text += leading_word(text, blanks);
    return text;
}

static bool is_point(const char *text)
{
    return *text == '.' || (*text == ',' && isdigit((unsigned char)text[1]));
}

/* Finds the end of the whole part, which may have groups of three digits. Points separate groups
 * only if a decimal comma follows, as in 1.234,5. Otherwise an IP address would be a number. */
static const char *end_of_whole(const char *text, bool *ambiguous)
{
    const char *first = text + strspn(text, DIGITS), *end = first;
    size_t mark = leading_word(first, group_marks);

    if (!mark || first == text || first - text > 3 || *text == '0')
        return first;
    while (strncmp(end, first, mark) == 0 && strspn(end + mark, DIGITS) == 3)
        end += mark + 3;
    if (*first == '.' && !(*end == ',' && is_point(end)))
        return first;
    *ambiguous = *first == ',' && end == first + 4 && !is_point(end);
    return end;
}

static const char *end_of_exponent(const char *text)
{
    if (tolower((unsigned char)*text) != 'e')
        return text;

    const char *digits = text + 1 + (text[1] == '+' || text[1] == '-');
    return isdigit((unsigned char)*digits) ? digits + strspn(digits, DIGITS) : text;
}

static const char *scan_decimal(const char *text, struct number *number)
{
    const char *point = end_of_whole(text, &number->ambiguous);
    const char *end = is_point(point) ? point + 1 + strspn(point + 1, DIGITS) : point;
    char plain[DIGITS_MOST + 1];
    size_t length = 0;

    if (point == text && end - point < 2)
        return NULL;
    end = end_of_exponent(end);
    if (end - text > DIGITS_MOST)
        return NULL;
    for (const char *at = text; at < end; at++)
        if (at >= point || isdigit((unsigned char)*at))
            plain[length++] = *at == ',' ? '.' : *at;
    plain[length] = '\0';
    number->written = strtod(plain, NULL);
    return end;
}

const char *number_scan(const char *text, struct number *number)
{
    size_t minus = leading_word(text, minuses);
    char *after_hex;

    *number = (struct number){0};
    text += minus ? minus : *text == '+';
    if (strncasecmp(text, "0x", 2) == 0 && isxdigit((unsigned char)text[2])) {
        number->written = strtod(text, &after_hex);
        text = after_hex;
    } else {
        text = scan_decimal(text, number);
    }
    number->value = number->written = minus ? -number->written : number->written;
    return isfinite(number->written) ? text : NULL;
}

struct ambiguity number_ambiguity(const struct number *number)
{
    struct ambiguity ambiguity;

    snprintf(ambiguity.text, sizeof ambiguity.text, "could mean %g or %g: write one of those",
             number->written, number->written / 1000);
    return ambiguity;
}

#define IS_ONE_OF(word, ...) is_one_of_any_case(word, WORDS(__VA_ARGS__))

static bool set_measure(struct number *number, enum measure kind, double value)
{
    number->measure = kind;
    number->value = value;
    return true;
}

static bool read_data_unit(struct number *number, const char *unit)
{
    static const char prefixes[] = "KMGT";
    static const char *const in_full[] = {"kilo", "mega", "giga", "tera", "kibi",
                                          "mebi", "gibi", "tebi", NULL};
    const char *prefix = strchr(prefixes, toupper((unsigned char)*unit));
    bool is_bits = isupper((unsigned char)*unit) && streq(unit + 1, "b/s"); /* As ethtool has it. */
    double bytes = number->written, bits = number->written;

    for (const char *at = prefixes; prefix && at <= prefix; at++) {
        bytes *= 1024;
        bits *= 1000;
    }
    if (streq(unit, "g") || streq(unit, "t")) /* Grams and tonnes. */
        return false;
    unit += prefix ? MAX(leading_word(unit, in_full), 1) : 0;
    if ((prefix && is_bits) || IS_ONE_OF(unit, "bps", "bit/s", "bits/s", "bit", "bits"))
        return set_measure(number, MEASURE_BITRATE, bits / 8);
    if (IS_ONE_OF(unit, "b", "b/s", "byte", "bytes") ||
        (prefix && IS_ONE_OF(unit, "", "/s", "i", "ib", "ib/s")))
        return set_measure(number, MEASURE_SIZE, bytes);
    return false;
}

static bool read_degrees_unit(struct number *number, const char *unit)
{
    const char *scale = unit + leading_word(unit, degree_signs);

    if (IS_ONE_OF(scale, "f", "fahrenheit", "℉"))
        return set_measure(number, MEASURE_DEGREES, (number->written - 32) * 5 / 9);
    return IS_ONE_OF(scale, "", "c", "celsius", "℃") &&
           set_measure(number, MEASURE_DEGREES, number->written);
}

/* Letter case matters here, as mW and MW differ. */
static void note_metric_unit(struct number *number, const char *unit)
{
    static const char *const symbols[] = {"W", "Wh", "V", "A", "Ah", "VA", "Hz", "J", "Pa", "Ω"};
    static const struct {
        const char *name;
        double size;
    } prefixes[] = {{"", 1},    {"k", 1e3},  {"K", 1e3},  {"M", 1e6}, {"G", 1e9},
                    {"h", 1e2}, {"m", 1e-3}, {"u", 1e-6}, {"µ", 1e-6}};

    for (size_t i = 0; i < COUNT(prefixes); i++) {
        for (size_t k = 0; starts_with(unit, prefixes[i].name) && k < COUNT(symbols); k++) {
            if (streq(unit + strlen(prefixes[i].name), symbols[k])) {
                snprintf(number->metric_unit, sizeof number->metric_unit, "%s", unit);
                number->prefix = prefixes[i].size;
            }
        }
    }
}

/* A unit has letters of any script, and the signs that km/h and %RH need. */
static bool is_word(const char *unit)
{
    for (const char *at = unit; *at; at++)
        if (!isalpha((unsigned char)*at) && !(*at & 0x80) && !strchr("%/", *at))
            return false;
    return true;
}

usec_t duration_unit(const char *word, size_t length)
{
    static const struct time_unit {
        usec_t size;
        const char *names[6];
    } units[] = {
        {7 * DAY, {"week", "weeks"}},
        {DAY, {"d", "day", "days"}},
        {HOUR, {"h", "hr", "hrs", "hour", "hours"}},
        {MINUTE, {"min", "m", "mins", "minute", "minutes"}},
        {SECOND, {"s", "sec", "secs", "second", "seconds"}},
        {MILLISECOND, {"ms", "msec", "millisecond", "milliseconds"}},
    };

    for (const struct time_unit *unit = units; unit < units + COUNT(units); unit++)
        for (const char *const *name = unit->names; *name; name++)
            if (strlen(*name) == length && strncasecmp(*name, word, length) == 0)
                return unit->size;
    return 0;
}

bool number_set_unit(struct number *number, const char *word, size_t length)
{
    char unit[UNIT_MOST + 1];

    if (length == 0 || length > UNIT_MOST)
        return false;
    snprintf(unit, sizeof unit, "%.*s", (int)length, word);

    note_metric_unit(number, unit);

    usec_t time = streq(unit, "M") ? 0 : duration_unit(unit, length);
    if (time)
        return set_measure(number, MEASURE_TIME, number->written * time / SECOND);
    if (IS_ONE_OF(unit, "%", "percent"))
        return set_measure(number, MEASURE_PERCENT, number->written);
    return read_data_unit(number, unit) || read_degrees_unit(number, unit) ||
           (is_word(unit) && set_measure(number, MEASURE_OTHER, number->written));
}

bool number_read(const char *text, struct number *number)
{
    const char *unit = number_scan(number_skip_blanks(text), number);

    if (!unit)
        return false;

    const char *end = unit = number_skip_blanks(unit);
    while (*end && !leading_word(end, blanks))
        end++;
    return !*number_skip_blanks(end) &&
           (end == unit || number_set_unit(number, unit, end - unit)) && isfinite(number->value);
}
