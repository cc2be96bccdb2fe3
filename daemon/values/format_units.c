#include "daemon/values/format_units.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/duration.h"
#include "proto/base/utf8.h"

#define DIGITS "0123456789"

enum { DECIMALS_MOST = 12 };

/* Far quicker than printf. Leaves it the rare numbers, and those that are too near to a tie. */
static bool print_quickly(struct buffer *out, double number, int decimals)
{
    char text[16], *at = text + sizeof text;

    for (int i = 0; i < decimals; i++)
        number *= 10;
    if (!(number >= 0 && number < 1e9) || fabs(number - (int)number - 0.5) < 1e-3)
        return false;
    for (int rest = (int)(number + 0.5), place = 0; rest || place <= decimals; rest /= 10) {
        *--at = (char)('0' + rest % 10);
        if (++place == decimals)
            *--at = '.';
    }
    buffer_add(out, at, text + sizeof text - at);
    return true;
}

static void print_fixed(struct buffer *out, double number, int decimals)
{
    char text[400];

    if (print_quickly(out, number, MIN(decimals, DECIMALS_MOST)))
        return;
    snprintf(text, sizeof text, "%.*f", MIN(decimals, DECIMALS_MOST), number);
    bool minus_zero = text[0] == '-' && !text[1 + strspn(text + 1, "0.")];
    buffer_add_text(out, text + minus_zero);
}

/* An exponent is used only where the digits would be too many to read, or not exact. */
static void print_plain(struct buffer *out, double number, const struct spec *spec)
{
    double size = fabs(number);

    if (spec->precision != NOT_GIVEN) {
        print_fixed(out, number, spec->precision);
    } else if (size >= 1e15 && size <= 0x1p53) {
        print_fixed(out, number, 0);
    } else if (size >= 1e-15 && size < 1e-4) {
        buffer_printf(out, "%.*f", DBL_DIG - 1 - (int)floor(log10(size)), number);
        while (out->data[out->length - 1] == '0')
            buffer_truncate(out, out->length - 1);
    } else {
        buffer_printf(out, "%.15g", number + 0.0);
    }
}

static void print_whole(struct buffer *out, double number, const struct spec *spec UNUSED)
{
    print_fixed(out, number, 0);
}

/* Never more than three digits unless asked, so that a column of them keeps its width. */
static void print_bytes(struct buffer *out, double number, const struct spec *spec)
{
    static const char letters[] = "BKMGTPE";
    double size = number < 0 ? -number : number;
    int power = 0;

    for (; size >= 999.5 && letters[power + 1]; power++)
        size /= 1024;
    int decimals = spec->precision != NOT_GIVEN ? spec->precision : power > 0 && size < 9.95;
    print_fixed(out, number < 0 ? -size : size, decimals);
    buffer_add(out, &letters[power], 1);
}

static void print_rate(struct buffer *out, double number, const struct spec *spec)
{
    print_bytes(out, number, spec);
    buffer_add_text(out, "/s");
}

/* As for bytes, but in powers of 1000, and below 1 too. */
static void print_si(struct buffer *out, double number, const struct spec *spec)
{
    static const char *const prefixes[] = {"n", "µ", "m", "", "k", "M", "G", "T", "P", "E"};
    enum { NONE = 3 };
    size_t power = NONE;

    for (; fabs(number) >= 999.5 && power + 1 < COUNT(prefixes); power++)
        number /= 1000;
    for (; fabs(number) < 0.9995 && number != 0 && power > 0; power--)
        number *= 1000;

    bool has_decimal = fabs(number) < 9.95 && (power != NONE || number != round(number));
    print_fixed(out, number, spec->precision != NOT_GIVEN ? spec->precision : has_decimal);
    buffer_add_text(out, prefixes[power]);
}

/* The number is in bytes a second, as all rates are. */
static void print_bits(struct buffer *out, double number, const struct spec *spec)
{
    print_si(out, fabs(number) < 0.125 ? 0 : 8 * CLAMP(number, -1e300, 1e300), spec);
    buffer_add_text(out, "b/s");
}

static void print_duration(struct buffer *out, double number, const struct spec *spec UNUSED)
{
    duration_print_short(out, number);
}

static void print_clock(struct buffer *out, double number, const struct spec *spec UNUSED)
{
    long long signed_seconds = (long long)CLAMP(number, -1e15, 1e15), s = llabs(signed_seconds);

    buffer_add_text(out, signed_seconds < 0 ? "-" : "");
    if (s >= 3600)
        buffer_printf(out, "%lld:%02lld:%02lld", s / 3600, s / 60 % 60, s % 60);
    else
        buffer_printf(out, "%lld:%02lld", s / 60, s % 60);
}

/* These two get the age of a moment. */
static void print_ago(struct buffer *out, double age, const struct spec *spec UNUSED)
{
    struct buffer time = {0};

    duration_print_short(&time, fabs(age));
    buffer_printf(out, age < 0 ? "in %.*s" : "%.*s ago", (int)strcspn(time.data, " "), time.data);
    buffer_free(&time);
}

static void print_until(struct buffer *out, double age, const struct spec *spec UNUSED)
{
    duration_print_short(out, MAX(-age, 0));
}

static void print_degrees(struct buffer *out, double number, const struct spec *spec)
{
    print_fixed(out, spec->fahrenheit ? number * 1.8 + 32 : number, MAX(spec->precision, 0));
    buffer_add_text(out, spec->fahrenheit ? "°F" : "°C");
}

static void print_percent(struct buffer *out, double number, const struct spec *spec)
{
    print_fixed(out, number, MAX(spec->precision, 0));
    buffer_add_text(out, "%");
}

static const struct unit units[] = {
    {"", print_plain, MEASURE_NONE, 888.8},
    {"s", print_plain, MEASURE_NONE, 888.8},
    {"f", print_plain, MEASURE_OTHER, 888.8},
    {"d", print_whole, MEASURE_OTHER, 8888},
    {"bytes", print_bytes, MEASURE_SIZE, 888 << 20},
    {"rate", print_rate, MEASURE_SIZE, 888 << 20},
    {"bits", print_bits, MEASURE_SIZE, 111e6},
    {"si", print_si, MEASURE_METRIC, 888e6},
    {"duration", print_duration, MEASURE_TIME, 86340},
    {"clock", print_clock, MEASURE_TIME, 3599},
    {"ago", print_ago, MEASURE_MOMENT, 3599},
    {"until", print_until, MEASURE_MOMENT, -86340},
    {"degrees", print_degrees, MEASURE_DEGREES, 88},
    {"percent", print_percent, MEASURE_PERCENT, 100},
    {"icon", print_plain, MEASURE_NONE}, /* format.c finds the icon. */
};

const struct unit *unit_find(const char *name, size_t length, struct why *why)
{
    for (const struct unit *unit = units; unit < units + COUNT(units); unit++)
        if (strlen(unit->name) == length && strncmp(unit->name, name, length) == 0)
            return unit;
    why_set(
        why, 0,
        "unknown unit \"%.*s\": use bytes, rate, bits, si, duration, clock, ago, until, degrees, "
        "percent, icon, d, f or s, for example: {net_rx:.1rate}",
        (int)utf8_prefix(name, MIN(length, 32)), name);
    return NULL;
}

void spec_print(struct buffer *out, double number, const struct spec *spec)
{
    struct buffer plain = {0};

    spec->unit->print(&plain, number, spec);

    const char *at = buffer_text(&plain);
    if (*at == '-' || spec->plus)
        buffer_add(out, *at == '-' ? at++ : "+", 1);
    for (size_t digits = spec->groups ? strspn(at, DIGITS) : 0; digits > 3; digits--) {
        buffer_add(out, at++, 1);
        buffer_add_text(out, digits % 3 == 1 ? "," : "");
    }
    buffer_add_text(out, at);
    buffer_free(&plain);
}
