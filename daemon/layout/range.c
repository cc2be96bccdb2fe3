#include "daemon/layout/range.h"

#include <math.h>

#include "proto/base/number.h"
#include "proto/base/utf8.h"

#define ELLIPSIS "…"

/* An end may be left out. A size such as 2GB becomes bytes, which is the unit of values. */
static int read_end(const char *text, double *end, struct why *why)
{
    struct number number;

    *end = NAN;
    if (!text[strspn(text, BLANKS)])
        return 0;
    if (!number_read(text, &number) || number.ambiguous)
        return why_set(why, -1, "\"%.*s\" is not a clear number; " RANGE_HELP,
                       (int)utf8_prefix(text, 40), text);
    if (number.value != number.written && number.measure != MEASURE_SIZE &&
        number.measure != MEASURE_BITRATE)
        return why_set(
            why, -1,
            "a range has the same unit as its value, so leave the unit out: write %g or %g",
            number.written, number.value);
    *end = number.value;
    return 0;
}

/* The text after the last "}" or "|". */
static char *tail_of(char *text)
{
    char *tail = strchr(text, '\0');

    while (tail > text && !strchr("}|", tail[-1]))
        tail--;
    return tail;
}

static char *start_of_word(const char *tail, char *end)
{
    while (end > tail && !strchr(BLANKS, end[-1]))
        end--;
    return end;
}

static bool starts_with_number(const char *text)
{
    struct number number;

    return number_scan(text + strspn(text, BLANKS), &number);
}

/* The word that ends at `end`; or two, if they are such as "1 GB". */
static char *start_of_low(const char *tail, char *end)
{
    char *word = start_of_word(tail, end);
    char *before = word > tail ? start_of_word(tail, word - 1) : word;
    bool is_unit = word < end && !starts_with_number(word);

    return is_unit && before > tail && starts_with_number(before) ? before : word;
}

/* Finds "0-50" or "0 to 50", which would otherwise be shown as text. */
static bool is_misspelt(const char *tail)
{
    static const char *const separators[] = {"-", "–", "to"};
    struct number number;
    const char *rest = *tail == ' ' ? number_scan(tail + strspn(tail, BLANKS), &number) : NULL;

    rest = rest ? rest + strspn(rest, BLANKS) : "";
    for (size_t i = 0; i < COUNT(separators); i++)
        if (starts_with(rest, separators[i]) && number_read(rest + strlen(separators[i]), &number))
            return true;
    return false;
}

/* It may also be written 20 .. 90, 20...90 or 20…90. */
int range_take(struct range *range, char *text, bool is_bar, struct why *why)
{
    char *tail = tail_of(text), *dots = strstr(tail, "..");

    dots = dots ? dots : strstr(tail, ELLIPSIS);
    if (!dots && tail > text && tail[-1] == '}' && is_misspelt(tail))
        return why_set(why, -1, "the numbers after the value have no \"..\"; " RANGE_HELP);
    if (!dots)
        return 0;

    char *high = dots + (*dots == '.' ? strspn(dots, ".") : strlen(ELLIPSIS));
    bool is_spaced = dots > tail && dots[-1] == ' ' && *high == ' ';
    char *low = start_of_low(tail, dots - is_spaced);
    struct number number;

    high += is_spaced;
    if (low == tail || streq(dots, "...") || streq(dots, ELLIPSIS) ||
        (strpbrk(high, BLANKS) && (*high == ' ' || !number_read(high, &number))))
        return 0; /* The dots are part of the text. */
    dots[-is_spaced] = '\0';
    if (read_end(low, &range->min, why) < 0 || read_end(high, &range->max, why) < 0)
        return -1;
    *low = '\0';

    struct range whole = gauge_range(*range, is_bar);
    return whole.min >= whole.max
               ? why_set(why, -1,
                         "the range is %g..%g, but it must go from low to high, such as 20..90",
                         whole.min, whole.max)
               : 0;
}
