#include "daemon/values/timestamp.h"

#include <math.h>
#include <strings.h>

#include "proto/base/util.h"

#define DIGITS "0123456789"
#define YEAR_2 (-62104060800.0)

/* Skips one of `marks`, if it is there, and reads exactly so many digits. */
static bool take_field(const char **at, const char *marks, size_t digits, int *field)
{
    const char *text = *at + (**at && strchr(marks, **at));

    if (strspn(text, DIGITS) < digits)
        return false;
    for (*field = 0; digits--; text++)
        *field = *field * 10 + (*text - '0');
    *at = text;
    return true;
}

static bool take_date_and_time(const char **at, struct tm *tm)
{
    if (!take_field(at, "", 4, &tm->tm_year) || !take_field(at, "-", 2, &tm->tm_mon) ||
        !take_field(at, "-", 2, &tm->tm_mday) || strspn(*at, DIGITS))
        return false;
    if (take_field(at, "Tt ", 2, &tm->tm_hour) && take_field(at, ":", 2, &tm->tm_min) &&
        take_field(at, ":", 2, &tm->tm_sec) && (**at == '.' || **at == ','))
        *at += 1 + strspn(*at + 1, DIGITS);
    tm->tm_year -= 1900;
    tm->tm_mon--;
    return tm->tm_hour <= 24 && tm->tm_min < 60 && tm->tm_sec <= 60;
}

/* Sets the seconds east of UTC. Docker adds a name to the offset, as in "+0100 CET". */
static bool take_zone(const char **at, int *offset)
{
    int sign = **at == '-' ? -1 : **at == '+', hours, minutes = 0;

    if (sign && take_field(at, "+-", 2, &hours)) {
        take_field(at, ":", 2, &minutes);
        *offset = sign * (hours * 60 + minutes) * 60;
        *at += **at == ' ' ? 1 + strcspn(*at + 1, " ") : 0;
        return true;
    }

    size_t length = strncasecmp(*at, "UTC", 3) == 0 ? 3 : strncasecmp(*at, "Z", 1) == 0;
    *at += length;
    return length;
}

/* Not timegm, because on 32-bit systems that knows only the years 1902 to 2037. A month of 12 is
 * the next January. */
static int days_since_1970(int year, int month, int day)
{
    int from_march = (month + 10) % 12, years = year + 400 - (month < 2);

    return years * 365 + years / 4 - years / 100 + years / 400 + (153 * from_march + 2) / 5 + day -
           865566;
}

static bool date_exists(const struct tm *tm)
{
    int year = tm->tm_year + 1900, month = tm->tm_mon;

    return month >= 0 && month < 12 && tm->tm_mday >= 1 &&
           days_since_1970(year, month, tm->tm_mday) < days_since_1970(year, month + 1, 1);
}

static double as_utc(const struct tm *tm)
{
    return days_since_1970(tm->tm_year + 1900, tm->tm_mon, tm->tm_mday) * 86400.0 +
           tm->tm_hour * 3600 + tm->tm_min * 60 + tm->tm_sec;
}

/* Seconds east of UTC at that local time, or in the nearest year that every system knows. */
static int local_offset(struct tm tm)
{
    tm.tm_year = CLAMP(tm.tm_year, 70, 137);

    double as_written = as_utc(&tm);
    return (int)(as_written - (double)mktime(&tm));
}

bool timestamp_read(const char *text, struct number *number)
{
    struct tm tm = {.tm_isdst = -1};
    int offset = 0;

    text = number_skip_blanks(text);
    if (!take_date_and_time(&text, &tm))
        return false;
    text = number_skip_blanks(text);

    bool has_zone = take_zone(&text, &offset);
    if (*number_skip_blanks(text) || !date_exists(&tm))
        return false;

    double seconds = as_utc(&tm) - (has_zone ? offset : local_offset(tm));
    *number = (struct number){seconds, seconds, MEASURE_MOMENT};
    return true;
}

double timestamp_seconds(double number)
{
    for (int i = 0; i < 3 && number >= TIMESTAMP_MOST; i++)
        number = floor(number / 1000);
    return number;
}

/* For "never", programs print 0 or -1, and those written in Go print the year 1. */
double timestamp_age(double then, double now)
{
    then = floor(timestamp_seconds(then));
    if (then == 0 || then == -1 || then < YEAR_2 || then >= TIMESTAMP_MOST)
        return NAN;
    return timestamp_is_unset(then) == timestamp_is_unset(now) ? now - then : NAN;
}
