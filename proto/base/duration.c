#include "proto/base/duration.h"

#include <ctype.h>
#include <inttypes.h>

/* Adds one number and its unit to `total`. Returns what follows, or NULL. */
static const char *add_term(const char *text, bool alone, double *total)
{
    struct number number;
    const char *end = number_scan(text, &number);
    size_t letters = 0;

    if (!end || number.ambiguous || end != text + strspn(text, "0123456789.,"))
        return NULL;
    text = number_skip_blanks(end);
    while (isalpha((unsigned char)text[letters]))
        letters++;
    usec_t size = alone && !*text ? SECOND : duration_unit(text, letters);
    *total += number.value * size;
    return size ? number_skip_blanks(text + letters) : NULL;
}

bool duration_parse(const char *text, usec_t *duration)
{
    double total = 0;

    text = add_term(text, true, &total);
    while (text && *text)
        text = add_term(text, false, &total);
    if (!text || total > DURATION_MAX)
        return false;
    *duration = (usec_t)(total + 0.5);
    return true;
}

void duration_print(struct buffer *out, usec_t duration)
{
    static const char *const units[] = {"d", "h", "min", "s", "ms", NULL};

    for (const char *const *unit = units; *unit; unit++) {
        usec_t size = duration_unit(*unit, strlen(*unit));

        if (duration % size == 0) {
            buffer_printf(out, "%" PRId64 "%s", duration / size, *unit);
            return;
        }
    }
    buffer_printf(out, "%.3fms", (double)duration / MILLISECOND);
}

void duration_print_short(struct buffer *out, double seconds)
{
    int64_t s = (int64_t)CLAMP(seconds, -1e15, 1e15);

    buffer_add_text(out, s < 0 ? "-" : "");
    s = imaxabs(s);
    if (s >= 86400)
        buffer_printf(out, "%" PRId64 "d %" PRId64 "h", s / 86400, s % 86400 / 3600);
    else if (s >= 3600)
        buffer_printf(out, "%" PRId64 "h %02" PRId64 "m", s / 3600, s % 3600 / 60);
    else if (s >= 60)
        buffer_printf(out, "%" PRId64 "m", s / 60);
    else
        buffer_printf(out, "%" PRId64 "s", s);
}
