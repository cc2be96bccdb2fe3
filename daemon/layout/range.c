#include "daemon/layout/range.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/render/graph_range.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"
#include "proto/base/utf8.h"

#define ELLIPSIS "…"
#define OVER "over"

/* An end may be left out. A size such as 2GB becomes bytes, which is the unit of values. */
static int read_number(struct page_reader *reader, const char *text, double *end)
{
    struct why *why = reader->why;
    struct number number;

    *end = NAN;
    if (!text[strspn(text, BLANKS)])
        return 0;
    if (number_read(text, &number) && number.ambiguous)
        return why_set(why, -1, "\"%.40s\" %s", text, number_ambiguity(&number).text);
    if (!number_read(text, &number))
        return why_set(why, -1, "\"%.*s\" is not a number; " RANGE_HELP, (int)utf8_prefix(text, 40),
                       text);
    if (number.value != number.written && number.measure != MEASURE_SIZE &&
        number.measure != MEASURE_BITRATE)
        return why_set(
            why, -1,
            "a range has the same unit as its value, so leave the unit out: write %g or %g",
            number.written, number.value);
    if (number.prefix && number.prefix != 1)
        why_set(&reader->warning, 0,
                "the unit in \"%.40s\" is ignored, because a range has the same unit as its value: "
                "write %g or %g",
                text, number.written, number_without_prefix(&number));
    *end = number.value;
    return 0;
}

static int read_end(struct page_reader *reader, const char *text, double *end, char **expression)
{
    struct buffer filled = {0};

    if (*text != '{')
        return read_number(reader, text, end);
    if (!format_take_reference(text, reader->why))
        return -1;

    const char *rest = expression_replace(text + 1, replace_by_numbers, reader->own, &filled);
    *expression = buffer_take(&filled);
    if (*rest != '}')
        why_set(&reader->warning, 0, "\"%.*s\" is ignored, because a range is not shown as text",
                (int)utf8_prefix(rest, MIN(strcspn(rest, "}"), 40)), rest);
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

static char *find_dots(char *tail)
{
    char *dots = strstr(tail, "..");

    return dots ? dots : strstr(tail, ELLIPSIS);
}

static char *after_dots(char *dots)
{
    return dots + (*dots == '.' ? strspn(dots, ".") : strlen(ELLIPSIS));
}

static bool is_spaced(const char *text, char *dots)
{
    return dots > text && dots[-1] == ' ' && *after_dots(dots) == ' ';
}

/* Where the reference that ends at `end` starts, or NULL. */
static char *reference_before(char *text, char *end)
{
    for (int depth = 0; end > text && (depth || end[-1] == '}');) {
        end--;
        depth += (*end == '}') - (*end == '{');
        if (!depth)
            return end[1] == '{' ? NULL : end;
    }
    return NULL;
}

/* A copy in which the ends of a range that are values have become zeros, so that such a range is
 * found like any other. In "{low}..{high}" alone there is no value to draw, so that stays text. */
static char *with_values_as_zeros(const char *text)
{
    char *copy = xstrdup(text), *end = strchr(copy, '\0'), *high = reference_before(copy, end);

    if (high)
        memset(high, '0', end - high);

    char *dots = find_dots(tail_of(copy));
    char *low_end = dots ? dots - is_spaced(copy, dots) : NULL;
    char *low = dots ? reference_before(copy, low_end) : NULL;
    if (low)
        memset(low, '0', low_end - low);

    char *tail = tail_of(copy), *first = tail + strspn(tail, BLANKS);
    bool has_value = (tail > copy && tail[-1] == '}') || (dots && starts_with_number(first) &&
                                                          first + strcspn(first, BLANKS) < low_end);
    bool is_whole_high = !high || (dots && after_dots(dots) + is_spaced(copy, dots) == high);
    bool is_whole_low = !low || (low > copy && strchr(BLANKS, low[-1]));
    if (!dots || !has_value || !is_whole_high || !is_whole_low)
        memcpy(copy, text, end - copy);
    return copy;
}

struct range_place {
    size_t low, low_end, high;
};

/* It may also be written 20 .. 90, 20...90 or 20…90. False if there are no dots, or if they are
 * part of the text. */
static bool find_range(char *text, struct range_place *place)
{
    char *tail = tail_of(text), *dots = find_dots(tail);
    struct number number;

    if (!dots || streq(dots, "...") || streq(dots, ELLIPSIS))
        return false;

    char *low_end = dots - is_spaced(tail, dots), *low = start_of_low(tail, low_end);
    char *high = after_dots(dots) + is_spaced(tail, dots);
    *place = (struct range_place){low - text, low_end - text, high - text};
    return low != tail && (!strpbrk(high, BLANKS) || (*high != ' ' && number_read(high, &number)));
}

static int check_order(const struct item *line, struct why *why)
{
    struct range range = gauge_range(line->gauge.range, line->role != ROLE_GRAPH);

    if (line->gauge.low || line->gauge.high || !(range.min >= range.max))
        return 0;
    return why_set(why, -1, "the range is %g..%g, but it must go from low to high, such as 20..90",
                   range.min, range.max);
}

/* The blank before the last "over" that follows a value, and is not in the label. */
static char *find_over(char *text)
{
    char *found = NULL;

    for (char *at = strchr(text, '}'); at && *at; at++)
        if (*at == '|')
            found = NULL;
        else if (strchr(BLANKS, *at) && strncasecmp(at + 1, OVER, strlen(OVER)) == 0 &&
                 strspn(at + 1 + strlen(OVER), BLANKS))
            found = at;
    return found;
}

/* Reads as many words as make a duration with a unit, such as "1 h 30 min". Returns what follows.
 */
static char *take_duration(char *text, usec_t *duration)
{
    enum { LENGTH_MOST = 32 };
    char words[LENGTH_MOST + 1] = "", *end = text;

    for (size_t i = 0; i < LENGTH_MOST && text[i]; i++) {
        words[i] = text[i];
        if (isalpha((uint8_t)text[i]) && strchr(BLANKS, text[i + 1]) &&
            duration_parse(words, duration))
            end = text + i + 1;
    }
    return end;
}

/* In "{power} over 3 phases" the word is only text, so a mistake here is only a warning. */
static void take_span(struct page_reader *reader, struct item *line, char *text)
{
    char *over = find_over(text);
    usec_t span = 0;

    if (!over)
        return;

    char *time = over + 1 + strlen(OVER), *rest = take_duration(time + strspn(time, BLANKS), &span);
    if (span < SPAN_LEAST) {
        why_set(&reader->warning, 0,
                "\"over\" is taken as text, because no time follows it; for a graph that spans a "
                "time, write for example: over 30min, over 24h or over 7d");
        return;
    }
    line->gauge.span = span;
    while (strchr(BLANKS, over[-1]))
        over--;
    memmove(over, rest, strlen(rest) + 1);
}

/* As in "{down:rate}", "{down:.1bits|none}" or "{down} MB/s". */
static bool has_rate_unit(const char *text)
{
    const char *spec = strrchr(text, ':'), *end = strrchr(text, '}');

    return end && (names_data_rate(end) || (spec && spec[strcspn(spec, "{}")] == '}' &&
                                            (strstr(spec, "rate") || strstr(spec, "bits"))));
}

int range_take(struct page_reader *reader, struct item *line, char *text)
{
    if (line->role == ROLE_GRAPH)
        take_span(reader, line, text);
    line->gauge.is_rate = has_rate_unit(text);

    struct gauge_fields *gauge = &line->gauge;
    char *plain = with_values_as_zeros(text), *tail = tail_of(text);
    struct range_place place;
    bool found = find_range(plain, &place);

    free(plain);
    if (!found && !find_dots(tail) && tail > text && tail[-1] == '}' && is_misspelt(tail))
        return why_set(reader->why, -1, "the numbers after the value have no \"..\"; " RANGE_HELP);
    if (!found)
        return 0;
    text[place.low_end] = '\0';
    if (read_end(reader, text + place.low, &gauge->range.min, &gauge->low) < 0 ||
        read_end(reader, text + place.high, &gauge->range.max, &gauge->high) < 0)
        return -1;
    text[place.low] = '\0';
    return check_order(line, reader->why);
}
