#include "daemon/values/format.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "daemon/values/format_units.h"
#include "daemon/values/icon_names.h"
#include "daemon/values/timestamp.h"
#include "proto/base/crc.h"
#include "proto/base/utf8.h"

#define MISSING "--"

enum { WIDTH_MOST = 128 };

/* Literal text, or an expression with its fallback as the text. */
struct part {
    const char *text;
    size_t length;
    const char *expression; /* NULL for literal text. */
    struct spec spec;
    bool has_inner; /* The fallback is a reference itself, and `text` follows its brace. */
};

static bool take_sign(const char **at, char sign)
{
    return **at == sign && ++*at;
}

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
    at += strspn(at, " ");
    if (*at == '<' || *at == '>')
        spec->side = *at++;
    spec->plus = take_sign(&at, '+');
    spec->zeros = *at == '0';
    spec->width = take_count(&at);
    spec->groups = take_sign(&at, ',');
    if (take_sign(&at, '.'))
        spec->precision = take_count(&at);
    if (spec->width > WIDTH_MOST || spec->precision > WIDTH_MOST) {
        why_set(why, 0, "a width or precision can be at most %d, for example: {cpu:5.1}",
                WIDTH_MOST);
        return NULL;
    }

    size_t length = strcspn(at, "|}"), unit = length;
    while (unit && at[unit - 1] == ' ')
        unit--;
    spec->unit = unit_find(at, unit, why);
    return spec->unit ? at + length : NULL;
}

static const char *parse_reference(const char *at, struct part *part, bool is_inner,
                                   struct why *why)
{
    *part = (struct part){MISSING, strlen(MISSING), at,
                          .spec = {.precision = NOT_GIVEN, .unit = unit_find("", 0, why)}};
    if (!(at = expression_check(at, why)))
        return NULL;

    int length = at - part->expression;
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
    why_set(why, 0, "{%.*s has no closing brace: write {%.*s}", length, part->expression, length,
            part->expression);
    return NULL;
}

static const char *parse_part(const char *at, struct part *part, struct why *why)
{
    bool brace = at[0] == '{' || at[0] == '}', doubled = brace && at[1] == at[0];

    if (at[0] == '{' && !doubled)
        return parse_reference(at + 1, part, false, why);
    part->expression = NULL;
    part->text = at;
    part->length = 1;
    /* In pieces, so that expanding can stop early. */
    while (!brace && part->length < EXPANSION_MOST && at[part->length] &&
           !strchr("{}", at[part->length]))
        part->length++;
    return at + part->length + doubled;
}

const char *format_take_reference(const char *at, struct why *why)
{
    struct part part;

    return parse_reference(at + 1, &part, false, why);
}

bool format_counts_time(const char *at)
{
    struct part part;
    struct why why;

    return parse_reference(at + 1, &part, false, &why) && part.spec.unit->measure == MEASURE_MOMENT;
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
        if (part.expression)
            expression_visit_names(part.expression, visit, context);
        if (part.expression && part.has_inner)
            expression_visit_names(part.text, visit, context);
    }
}

/* The bytes of the first `most` characters. */
static size_t length_of_first(const char *text, int most)
{
    const char *end = most == NOT_GIVEN ? text + strlen(text) : text;

    for (int i = 0; i < most && *end; i++)
        utf8_next(&end);
    return end - text;
}

static bool is_length(const struct spec *spec)
{
    return streq(spec->unit->name, "s");
}

/* Whether the precision, taken as a length, would cut digits off a number. More digits than a
 * double holds are an id, which may be shortened. */
static bool would_cut_digits(const struct value *value, const struct spec *spec)
{
    const char *text = value->text;
    struct number number;

    if (spec->precision == NOT_GIVEN || is_length(spec) || strspn(text, "0123456789") > DBL_DIG ||
        (isnan(value->number) && !value->read.ambiguous))
        return false;
    return number_scan(number_skip_blanks(text), &number) >
           text + length_of_first(text, spec->precision);
}

static void add_padded(struct buffer *out, const char *text, const struct spec *spec,
                       enum value_kind kind)
{
    size_t length = utf8_length(text), pad = MAX((size_t)spec->width, length) - length;
    bool left = spec->side ? spec->side == '<' : kind == VALUE_TEXT;
    bool zeros = spec->zeros && kind == VALUE_NUMBER && !left;

    if (zeros && (*text == '-' || *text == '+'))
        buffer_add(out, text++, 1);
    buffer_repeat(out, zeros ? '0' : ' ', left ? 0 : pad);
    buffer_add_text(out, text);
    buffer_repeat(out, ' ', left ? pad : 0);
}

static enum value_kind shown_as(const struct value *value, const struct spec *spec)
{
    if (!value)
        return VALUE_NULL;
    if (isnan(value->number) || !value->text || value->read.measure == MEASURE_MOMENT)
        return value->kind;
    return spec->unit->measure || spec->plus || spec->groups || would_cut_digits(value, spec)
               ? VALUE_NUMBER
               : VALUE_TEXT;
}

/* A quotient such as 1 / 3 has more digits than anybody wants to read. */
static int decimals_for_result(double number)
{
    char digits[32];

    snprintf(digits, sizeof digits, "%.*e", DBL_DIG - 1, fabs(number));
    if (starts_with(digits + DBL_DIG - 2, "000") || number == round(number) || fabs(number) < 1e-9)
        return NOT_GIVEN;
    return MAX(2, 2 - (int)floor(log10(fabs(number))));
}

static void print_value(struct buffer *out, const struct value *value, struct spec spec)
{
    int most = is_length(&spec) ? spec.precision : NOT_GIVEN;
    enum measure measure = spec.unit->measure;

    if (shown_as(value, &spec) == VALUE_TEXT) {
        most = would_cut_digits(value, &spec) ? NOT_GIVEN : spec.precision; /* As in "1,234". */
        buffer_add_text(out, value->text);
    } else {
        spec.precision = is_length(&spec) ? NOT_GIVEN : spec.precision;
        if (!value->name && !*spec.unit->name && spec.precision == NOT_GIVEN)
            spec.precision = decimals_for_result(value->number);
        spec_print(out, value->text && !measure ? value->read.written : value_as(value, measure),
                   &spec);
    }
    buffer_truncate(out, length_of_first(buffer_text(out), most));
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

    if (!value || shown_as(value, spec) != VALUE_TEXT) {
        spec_print(&widest, spec->unit->widest, spec);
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

/* As expression_value, but for a unit such as "ago" a moment becomes its age. */
static const struct value *value_of(const struct part *part, const struct facts *facts,
                                    struct value *result)
{
    enum measure measure = part->spec.unit->measure;
    bool is_moment = measure == MEASURE_MOMENT;
    const struct value *value =
        expression_value(part->expression, facts, is_moment ? MEASURE_TIME : measure, result);

    if (!is_moment || !value || isnan(value->number))
        return value;

    const struct value *now = wall_clock_read(facts->clock);
    double age = now ? timestamp_age(value->number, now->number) : NAN;
    *result = (struct value){.kind = VALUE_NUMBER, .number = age};
    return isnan(age) ? NULL : result;
}

static bool is_icon(const struct part *part)
{
    return part->expression && streq(part->spec.unit->name, "icon");
}

/* Prints the value, or else the fallback. `part` becomes the inner reference if that is used. */
static const struct value *print_reference(struct part *part, const struct facts *facts,
                                           struct value *result, struct buffer *text)
{
    const struct value *value = value_of(part, facts, result);
    struct why why;

    if (!value && part->has_inner && parse_reference(part->text, part, true, &why))
        value = value_of(part, facts, result);
    part->spec.fahrenheit = facts->fahrenheit;
    if (value)
        print_value(text, value, part->spec);
    else
        buffer_add(text, part->text, part->length);
    return value;
}

/* A fallback that names no icon stays as it is. */
static void turn_into_icon(struct buffer *text, bool is_value)
{
    int icon = icon_for_text(buffer_text(text));

    if (icon < 0 && (!is_value || !text->length))
        return;
    buffer_truncate(text, 0);
    utf8_add(text, icon < 0 ? '?' : ICON_CODE + icon);
}

bool format_lacks_icon(const char *format, const struct facts *facts, struct why *why)
{
    struct why unused;
    bool lacks = false;

    for (struct part part; !lacks && *format && (format = parse_part(format, &part, &unused));) {
        struct buffer text = {0};
        struct value result;

        lacks = is_icon(&part) && print_reference(&part, facts, &result, &text) && text.length &&
                icon_for_text(text.data) < 0;
        if (lacks)
            why_set(why, 0,
                    "%.*s is \"%.*s\", which names no icon; expected a name from oledctl info, "
                    "such as rain",
                    (int)strcspn(part.expression, ":|}"), part.expression,
                    (int)utf8_prefix(text.data, 40), text.data);
        buffer_free(&text);
    }
    return lacks;
}

static void expand_reference(struct part part, const struct facts *facts, bool as_shape,
                             struct buffer *out)
{
    struct buffer text = {0};
    struct value result;
    bool wants_icon = is_icon(&part);
    const struct value *value = print_reference(&part, facts, &result, &text);

    if (wants_icon || is_icon(&part))
        turn_into_icon(&text, value);
    else if (as_shape && (value || streq(buffer_text(&text), MISSING)))
        widen(&text, value, &part.spec);
    add_padded(out, buffer_text(&text), &part.spec, shown_as(value, &part.spec));
    buffer_free(&text);
}

struct part_use {
    const struct part *part;
    const struct facts *facts;
};

static double result_of(const void *context)
{
    const struct part_use *use = context;
    struct buffer text = {0};

    expand_reference(*use->part, use->facts, false, &text);

    uint32_t crc = crc_of(buffer_text(&text), text.length);
    buffer_free(&text);
    return crc;
}

static void expand(const char *format, const struct facts *facts, bool as_shape, struct buffer *out)
{
    struct part part;
    struct why why;

    for (int parts = 0; *format && out->length <= EXPANSION_MOST && parts < EXPANSION_MOST;
         parts++) {
        if (!(format = parse_part(format, &part, &why)))
            break;
        if (part.expression)
            expand_reference(part, facts, as_shape, out);
        else
            buffer_add(out, part.text, part.length);
        if (part.expression && !as_shape)
            wall_clock_follow(facts->clock, result_of, &(struct part_use){&part, facts}, false);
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
