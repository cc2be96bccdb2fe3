#include "daemon/values/format.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/duration.h"
#include "proto/base/utf8.h"

#define MISSING "--"

enum { WIDTH_MOST = 128, DECIMALS_MOST = 12 };

enum { NOT_GIVEN = -1 };

struct spec {
    char side; /* '<', '>' or 0. */
    bool zeros;
    int width, precision; /* The precision may be NOT_GIVEN. */
    const struct unit *unit;
    bool fahrenheit;
};

/* Literal text, or a name with its fallback as the text. */
struct part {
    const char *text;
    size_t length;
    char name[LIMIT_NAME + 1];
    struct spec spec;
    bool has_inner; /* The fallback is a reference too; `text` follows its {. */
};

struct unit {
    const char *name;
    void (*print)(struct buffer *out, double number, const struct spec *spec);
    enum measure measure; /* With MEASURE_NONE, a text is never shown as a number. */
    double widest;        /* The widest number that is usual for this unit. */
};

static void print_fixed(struct buffer *out, double number, int decimals)
{
    char text[400];

    snprintf(text, sizeof text, "%.*f", MIN(decimals, DECIMALS_MOST), number);
    bool minus_zero = text[0] == '-' && !text[1 + strspn(text + 1, "0.")];
    buffer_add_text(out, text + minus_zero);
}

static void print_plain(struct buffer *out, double number, const struct spec *spec)
{
    if (spec->precision == NOT_GIVEN)
        buffer_printf(out, "%.15g", number + 0.0);
    else
        print_fixed(out, number, spec->precision);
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
    {"duration", print_duration, MEASURE_TIME, 86340},
    {"clock", print_clock, MEASURE_TIME, 3599},
    {"degrees", print_degrees, MEASURE_DEGREES, 88},
    {"percent", print_percent, MEASURE_PERCENT, 100},
};

static int take_count(const char **at)
{
    int count = 0;

    for (; **at >= '0' && **at <= '9'; ++*at)
        count = MIN(count * 10 + (**at - '0'), WIDTH_MOST + 1);
    return count;
}

/* Each parser returns what follows, or NULL after setting `why`. */
static const char *parse_spec(const char *at, struct spec *spec, struct why *why)
{
    if (*at == '<' || *at == '>')
        spec->side = *at++;
    spec->zeros = *at == '0';
    spec->width = take_count(&at);
    if (*at == '.') {
        at++;
        spec->precision = take_count(&at);
    }
    if (spec->width > WIDTH_MOST || spec->precision > WIDTH_MOST) {
        why_set(why, 0, "a width or precision can be at most %d, for example: {cpu:5.1}",
                WIDTH_MOST);
        return NULL;
    }

    size_t length = strcspn(at, "|}");
    for (spec->unit = units; spec->unit < units + COUNT(units); spec->unit++)
        if (strlen(spec->unit->name) == length && strncmp(spec->unit->name, at, length) == 0)
            return at + length;
    why_set(why, 0,
            "unknown unit \"%.*s\": use bytes, rate, duration, clock, degrees, percent, d, f or s",
            (int)utf8_prefix(at, MIN(length, 32)), at);
    return NULL;
}

static const char *parse_reference(const char *at, struct part *part, bool is_inner,
                                   struct why *why)
{
    size_t length = strcspn(at, ":|}");

    *part =
        (struct part){MISSING, strlen(MISSING), .spec = {.precision = NOT_GIVEN, .unit = units}};
    memcpy(part->name, at, length <= LIMIT_NAME ? length : 0);
    if (!value_name_is_valid(part->name)) {
        why_set(why, 0,
                "{ must be followed by the name of a value, for example {cpu}; to show a brace, "
                "write {{");
        return NULL;
    }
    at += length;
    if (*at == ':' && !(at = parse_spec(at + 1, &part->spec, why)))
        return NULL;
    if (at[0] == '|' && at[1] == '{' && !is_inner) {
        struct part inner;

        part->has_inner = true;
        part->text = at + 2;
        if (!(at = parse_reference(part->text, &inner, true, why)))
            return NULL;
    } else if (*at == '|') {
        part->text = at + 1;
        part->length = strcspn(part->text, "}");
        at = part->text + part->length;
    }
    if (*at == '}')
        return at + 1;
    why_set(why, 0, "{%s has no closing brace: write {%s}", part->name, part->name);
    return NULL;
}

static const char *parse_part(const char *at, struct part *part, struct why *why)
{
    bool brace = at[0] == '{' || at[0] == '}', doubled = brace && at[1] == at[0];

    if (at[0] == '{' && !doubled)
        return parse_reference(at + 1, part, false, why);
    part->name[0] = '\0';
    part->text = at;
    part->length = 1;
    /* In pieces, so that expanding can stop early. */
    while (!brace && part->length < EXPANSION_MOST && at[part->length] &&
           !strchr("{}", at[part->length]))
        part->length++;
    return at + part->length + doubled;
}

const char *format_take_reference(const char *at, char name[LIMIT_NAME + 1], struct why *why)
{
    struct part part;

    at = parse_reference(at + 1, &part, false, why);
    memcpy(name, part.name, sizeof part.name);
    return at;
}

void format_quote(struct buffer *out, const char *text)
{
    while (*text) {
        size_t plain = strcspn(text, "{}");

        buffer_add(out, text, plain);
        text += plain;
        if (*text)
            buffer_repeat(out, *text++, 2);
    }
}

int format_check(const char *format, struct why *why)
{
    struct part part;

    while (format && *format)
        format = parse_part(format, &part, why);
    return format ? 0 : -1;
}

void format_visit_names(const char *format, name_fn *visit, void *context)
{
    struct part part;
    struct why why;

    while (*format && (format = parse_part(format, &part, &why))) {
        if (part.name[0])
            visit(context, part.name);
        if (part.name[0] && part.has_inner && parse_reference(part.text, &part, true, &why))
            visit(context, part.name);
    }
}

const struct value *facts_find(const struct facts *facts, const char *name)
{
    const struct value *value = values_find(&facts->clients, name);

    if (!value)
        value = values_find(&facts->files, name);
    if (!value)
        value = values_find(&facts->metrics, name);
    return value && value->kind != VALUE_NULL ? value : NULL;
}

static void print_string(struct buffer *out, const char *text, int most)
{
    const char *end = most == NOT_GIVEN ? text + strlen(text) : text;

    for (int i = 0; i < most && *end; i++)
        utf8_next(&end);
    buffer_add(out, text, end - text);
}

static void add_padded(struct buffer *out, const char *text, const struct spec *spec,
                       enum value_kind kind)
{
    size_t length = utf8_length(text), pad = MAX((size_t)spec->width, length) - length;
    bool left = spec->side ? spec->side == '<' : kind == VALUE_TEXT;
    bool zeros = spec->zeros && kind == VALUE_NUMBER && !left;

    if (zeros && *text == '-')
        buffer_add(out, text++, 1);
    buffer_repeat(out, zeros ? '0' : ' ', left ? 0 : pad);
    buffer_add_text(out, text);
    buffer_repeat(out, ' ', left ? pad : 0);
}

static enum value_kind shown_as(const struct value *value, const struct unit *unit)
{
    if (!value)
        return VALUE_NULL;
    return unit->measure && !isnan(value->number) ? VALUE_NUMBER : value->kind;
}

static int count_digits(const char *text)
{
    int count = 0;

    for (; *text; text++)
        count += isdigit((uint8_t)*text) || *text == '-';
    return count;
}

/* Turns `text`, the value as it is shown, into its shape: see format_shape. A text such as "7%"
 * keeps its own unit. */
static void widen(struct buffer *text, const struct value *value, const struct spec *spec)
{
    enum { DIGITS_LEAST = 3 };
    int digits = count_digits(buffer_text(text));
    struct buffer widest = {0};

    if (shown_as(value, spec->unit) != VALUE_TEXT) {
        spec->unit->print(&widest, spec->unit->widest, spec);
    } else if (!isnan(value->number) && value->read.measure != MEASURE_OTHER) {
        buffer_repeat(&widest, '0', MAX(DIGITS_LEAST - digits, 0));
        buffer_add_text(&widest, buffer_text(text));
    }
    if (widest.length && count_digits(widest.data) >= digits) {
        buffer_truncate(text, 0);
        buffer_add_text(text, widest.data);
    }
    for (size_t i = 0; i < text->length; i++)
        text->data[i] = isdigit((uint8_t)text->data[i]) ? '0' : text->data[i];
    buffer_free(&widest);
}

static void expand_reference(struct part *part, const struct facts *facts, bool as_shape,
                             struct buffer *out)
{
    struct buffer text = {0};
    struct why why;

    if (part->has_inner && !facts_find(facts, part->name))
        parse_reference(part->text, part, true, &why);

    const struct value *value = facts_find(facts, part->name);
    const struct unit *unit = part->spec.unit;
    enum value_kind kind = shown_as(value, unit);
    part->spec.fahrenheit = facts->fahrenheit;
    if (!value)
        buffer_add(&text, part->text, part->length);
    else if (kind == VALUE_TEXT)
        print_string(&text, value->text, part->spec.precision);
    else
        unit->print(&text, value_as(value, unit->measure), &part->spec);
    if (as_shape && (value || streq(buffer_text(&text), MISSING)))
        widen(&text, value, &part->spec);
    add_padded(out, buffer_text(&text), &part->spec, kind);
    buffer_free(&text);
}

static void expand(const char *format, const struct facts *facts, bool as_shape, struct buffer *out)
{
    struct part part;
    struct why why;

    for (int parts = 0; *format && out->length <= EXPANSION_MOST && parts < EXPANSION_MOST;
         parts++) {
        if (!(format = parse_part(format, &part, &why)))
            break;
        if (part.name[0])
            expand_reference(&part, facts, as_shape, out);
        else
            buffer_add(out, part.text, part.length);
    }
    buffer_truncate(out, utf8_prefix(buffer_text(out), EXPANSION_MOST));
}

void format_expand(const char *format, const struct facts *facts, struct buffer *out)
{
    expand(format, facts, false, out);
}

void format_shape(const char *format, const struct facts *facts, struct buffer *out)
{
    expand(format, facts, true, out);
}
