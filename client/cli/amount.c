#include "client/cli/amount.h"

#include <ctype.h>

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
