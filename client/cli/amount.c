#include "client/cli/amount.h"

#include <ctype.h>
#include <strings.h>

#include "client/cli/output.h"
#include "proto/base/duration.h"

#define DIGITS "0123456789"
#define MAX_AMOUNT 1e15

static const char *skip_digits(const char *word)
{
    return word + strspn(word, DIGITS ".,");
}

static bool has_no_unit(const char *word)
{
    return *word && !*skip_digits(word);
}

/* A word with a capital may be the start of the text, as in "--ttl 10 Second floor". */
static bool is_capitalised(const char *word)
{
    return isupper((unsigned char)word[0]) && !isupper((unsigned char)word[1]);
}

static usec_t time_unit(const char *word)
{
    return word && !is_capitalised(word) ? duration_unit(word, strlen(word)) : 0;
}

/* These have no fixed length. They count as units, so that the user gets an error. */
static bool is_calendar_unit(const char *word)
{
    return streq(word, "month") || streq(word, "months") || streq(word, "year") ||
           streq(word, "years");
}

/* "1 h 30 min": a further term counts if it has the same form, and a smaller unit. */
static int count_spaced_terms(char *const *rest)
{
    int count = 1;

    while (rest[count] && has_no_unit(rest[count]) && time_unit(rest[count + 1]) &&
           time_unit(rest[count + 1]) < time_unit(rest[count - 1]))
        count += 2;
    return count;
}

static int count_joined_terms(const char *last, char *const *rest)
{
    int count = 0;

    for (; rest[count] && isdigit((unsigned char)*rest[count]); last = rest[count++]) {
        usec_t unit = time_unit(skip_digits(rest[count]));

        if (!unit || unit >= time_unit(skip_digits(last)))
            break;
    }
    return count;
}

int duration_words(const char *value, char *const *rest)
{
    if (!*rest || !has_no_unit(value))
        return count_joined_terms(value, rest);
    if (time_unit(*rest))
        return count_spaced_terms(rest);
    if (duration_unit(*rest, strlen(*rest)))
        print_warning("\"%s\" is taken as text, so the time is %s seconds; write %s%s if it is a "
                      "unit, or %ss if it is text",
                      *rest, value, value, *rest, value);
    return is_calendar_unit(*rest);
}

static bool is_size_or_time(const struct number *number)
{
    return number->measure == MEASURE_SIZE || number->measure == MEASURE_TIME;
}

int amount_words(const char *value, char *const *rest)
{
    struct number number = {0};

    return *rest && has_no_unit(value) && number_set_unit(&number, *rest, strlen(*rest)) &&
           (number.measure == MEASURE_SIZE || time_unit(*rest));
}

bool amount_read(const char *text, struct number *amount)
{
    const char *point = strchr(text, '.');

    if (point && strlen(point) == 4 && has_no_unit(point)) /* "5.000" may be five thousand. */
        return false;
    return number_read(text, amount) && (!amount->measure || is_size_or_time(amount)) &&
           amount->value > 0 && amount->value <= MAX_AMOUNT;
}

/* Reads groups of thousands, as in "1 234 567". Returns what follows them. */
static const char *scan_spaced_groups(const char *start, const char *end, struct number *part)
{
    if (end - start > 3 || end != start + strspn(start, DIGITS))
        return end;
    while (*end == ' ' && strspn(end + 1, DIGITS) == 3) {
        struct number group;

        end = number_scan(end + 1, &group);
        part->value = part->written = 1000 * part->written + group.written;
    }
    return end;
}

static bool unit_matches(const struct number *part, const struct number *whole)
{
    return part->measure == MEASURE_PERCENT || part->measure == whole->measure ||
           (part->measure == MEASURE_SIZE && !whole->measure && whole->value >= 1024);
}

/* "1,234" means 1234 only if the total is 1000 or more. Otherwise the comma is a decimal mark. */
const char *amount_scan_part(const char *text, const struct number *whole, struct number *part)
{
    const char *end = number_scan(text, part);

    if (!end)
        return NULL;
    if (whole->value >= 1000)
        end = scan_spaced_groups(text, end, part);
    else if (part->ambiguous)
        part->value = part->written /= 1000;

    const char *unit = end + strspn(end, " ");
    size_t length = strcspn(unit, " ");
    struct number measured = *part;
    if (!number_set_unit(&measured, unit, length) || !unit_matches(&measured, whole))
        return unit > end || !*end ? unit : NULL;
    *part = measured;
    return unit + length + strspn(unit + length, " ");
}

static const char *digits_before(const char *line, const char *end)
{
    while (end > line && isdigit((unsigned char)end[-1]))
        end--;
    return end;
}

/* wget writes "....100%" and "12%[==>", but "50%.bin" and "a%20b" are names. */
bool amount_find_percent(const char *line, double *percent)
{
    bool found = false;

    for (const char *sign = strchr(line, '%'); sign; sign = strchr(sign + 1, '%')) {
        const char *end = sign - (sign > line && sign[-1] == ' ');
        const char *start = digits_before(line, end);
        struct number number;

        if (start > line && strchr(".,", start[-1]) && digits_before(line, start - 1) < start - 1)
            start = digits_before(line, start - 1);

        bool is_word = start == line || strchr(" [(|#>=:", start[-1]) ||
                       (start - line > 1 && starts_with(start - 2, ".."));
        if (!is_word || !strchr(" [])|,", sign[1]) || number_scan(start, &number) != end)
            continue;
        number.written /= number.ambiguous ? 1000 : 1;
        *percent = number.written <= 100 ? number.written : *percent;
        found |= number.written <= 100;
    }
    return found;
}

bool amount_find_bytes(const char *line, const struct number *whole, double *percent)
{
    struct number part;
    const char *unit = number_scan(line + strspn(line, " "), &part);

    if (!unit || whole->measure == MEASURE_TIME)
        return false;
    unit += strspn(unit, " ");

    size_t length = strcspn(unit, " ");
    bool is_size = strncasecmp(unit, "bytes", MAX(length, 4)) == 0 ||
                   (length && unit[length - 1] == 'B' && number_set_unit(&part, unit, length) &&
                    part.measure == MEASURE_SIZE);
    *percent = CLAMP(part.value * 100 / whole->value, 0, 100);
    return is_size && unit[length];
}

/* If only one number has a unit, it may be meant for both (3 of 10 GB) or not (3000000 of 10 GB).
 * The two results are far apart, so we take the larger one, unless it is over 200%. */
double amount_percent(const struct number *part, const struct number *whole)
{
    double exact = part->value * 100 / whole->value,
           same_unit = part->written * 100 / whole->written;
    double percent = MAX(exact, same_unit) <= 200 ? MAX(exact, same_unit) : MIN(exact, same_unit);

    if (part->measure == MEASURE_PERCENT)
        percent = part->written;
    else if (part->measure == whole->measure)
        percent = exact;
    return CLAMP(percent, 0, 100);
}
