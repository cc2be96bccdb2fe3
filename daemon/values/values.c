#include "daemon/values/values.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/values/timestamp.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

#define BLANKS " \t\r\n"

uint64_t values_revision;

static void value_free(struct values *values, struct value *value)
{
    values->bytes -= value->bytes;
    values->long_histories -= value->has_long_history;
    values_revision++;
    free(value->name);
    free(value->text);
    free(value->history);
    free(value->times);
    free(value);
}

void values_clear(struct values *values)
{
    for (size_t i = 0; i < values->count; i++)
        value_free(values, values->at[i]);
    free(values->at);
    *values = (struct values){0};
}

/* Sets `place` to where the name is or would go. */
static bool find_place(const struct values *values, const char *name, size_t *place)
{
    size_t low = 0, high = values->count;

    while (low < high) {
        *place = (low + high) / 2;
        int order = strcmp(name, values->at[*place]->name);
        if (order == 0)
            return true;
        if (order < 0)
            high = *place;
        else
            low = *place + 1;
    }
    *place = low;
    return false;
}

struct value *values_find(const struct values *values, const char *name)
{
    size_t place;

    if (!find_place(values, name, &place))
        return NULL;
    values->at[place]->was_found = true;
    return values->at[place];
}

/* The first place whose name compares with the prefix as `least` or more. */
static struct value **bound(const struct values *values, const char *prefix, size_t length,
                            int least)
{
    size_t low = 0, high = values->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (strncmp(values->at[middle]->name, prefix, length) >= least)
            high = middle;
        else
            low = middle + 1;
    }
    return values->at ? values->at + low : NULL;
}

struct value_range values_with_prefix(const struct values *values, const char *prefix,
                                      size_t length)
{
    return (struct value_range){bound(values, prefix, length, 0), bound(values, prefix, length, 1)};
}

struct value *values_put(struct values *values, const char *name, usec_t expires)
{
    size_t place;

    if (!find_place(values, name, &place)) {
        values->at = xrealloc(values->at, values->count + 1, sizeof(struct value *));
        memmove(values->at + place + 1, values->at + place,
                (values->count++ - place) * sizeof(struct value *));
        values->at[place] = xcalloc(1, sizeof(struct value));
        values->at[place]->name = xstrdup(name);
        value_set_null(values->at[place]);
        values_revision++;
    }
    values->at[place]->expires = expires;
    values->first_expiry = MIN(values->first_expiry, expires);
    return values->at[place];
}

void values_remove(struct values *values, const char *name)
{
    size_t place;

    if (!find_place(values, name, &place))
        return;
    value_free(values, values->at[place]);
    memmove(values->at + place, values->at + place + 1,
            (--values->count - place) * sizeof(struct value *));
}

void values_count(struct values *values, struct value *value)
{
    size_t bytes = strlen(value->name) + (value->text ? strlen(value->text) : 0);
    bool is_long = value->samples > SHORT_HISTORY;

    values->bytes += bytes - value->bytes;
    values->long_histories += is_long - value->has_long_history;
    value->bytes = bytes;
    value->has_long_history = is_long;
}

size_t values_sweep(struct values *values, bool removes)
{
    size_t before = values->count, kept = 0;

    values->count = 0;
    for (size_t i = 0; i < before; i++) {
        struct value *value = values->at[i];

        if (value->is_leaving && removes) {
            kept += value->kept;
            value_free(values, value);
            continue;
        }
        value->is_leaving = false;
        values->at[values->count++] = value;
    }
    return kept;
}

bool values_expire(struct values *values, usec_t now)
{
    size_t before = values->count;

    if (now < values->first_expiry)
        return false;
    values->first_expiry = NEVER;
    values->count = 0;
    for (size_t i = 0; i < before; i++) {
        struct value *value = values->at[i];

        if (value->expires <= now) {
            value_free(values, value);
            continue;
        }
        values->at[values->count++] = value;
        values->first_expiry = MIN(values->first_expiry, value->expires);
    }
    return values->count < before;
}

void value_set_null(struct value *value)
{
    values_revision += value->kind != VALUE_NULL;
    free(value->text);
    value->text = NULL;
    value->kind = VALUE_NULL;
    value->number = NAN;
    value->read = (struct number){0};
}

void value_set_number(struct value *value, double number)
{
    if (value->kind != VALUE_NUMBER) {
        value_set_null(value);
        value->kind = VALUE_NUMBER;
        values_revision++;
    }
    value->number = number;
}

void value_set_text(struct value *value, const char *text)
{
    if (value->text && streq(value->text, text))
        return;
    value_set_null(value);
    values_revision++;
    value->kind = VALUE_TEXT;
    value->text = xstrdup(text);
    if (!number_read(text, &value->read) && !timestamp_read(text, &value->read))
        value->read = (struct number){0};
    else if (!value->read.ambiguous)
        value->number = number_amount(&value->read);
}

double value_as(const struct value *value, enum measure measure)
{
    enum measure own = value->read.measure;
    bool is_same = own == measure || (own == MEASURE_BITRATE && measure == MEASURE_SIZE);

    if (measure == MEASURE_METRIC && value->read.prefix && !isnan(value->number))
        return number_without_prefix(&value->read);
    return measure && is_same && !isnan(value->number) ? value->read.value : value->number;
}

char *value_why_no_number(const struct value *value)
{
    const struct number *read = &value->read;

    if (read->ambiguous)
        return xasprintf("%s is \"%.60s\", which could mean %g or %g", value->name, value->text,
                         read->written, read->written / 1000);
    return xasprintf("%s is \"%.*s\", which is not a number", value->name,
                     (int)utf8_prefix(value->text, 60), value->text);
}

bool value_equals(const struct value *value, const char *wanted)
{
    struct number number;

    if (!isnan(value->number) && number_read(wanted, &number) && number.measure != MEASURE_OTHER)
        return value_as(value, number.measure) == number.value;
    if (!value->text)
        return false;

    const char *text = value->text + strspn(value->text, BLANKS);
    size_t length = strlen(wanted);
    return strncasecmp(text, wanted, length) == 0 && !text[length + strspn(text + length, BLANKS)];
}

/* Most of a large table is set only once, so the arrays double as they fill. */
static void add_sample(struct value *value, double sample, usec_t time, bool stays_short)
{
    size_t count = value->samples;

    if (count == LIMIT_HISTORY || (count == SHORT_HISTORY && stays_short)) {
        count--;
        memmove(value->history, value->history + 1, count * sizeof *value->history);
        memmove(value->times, value->times + 1, count * sizeof *value->times);
    } else if ((count & (count - 1)) == 0) {
        value->history = xrealloc(value->history, MAX(2 * count, 1), sizeof *value->history);
        value->times = xrealloc(value->times, MAX(2 * count, 1), sizeof *value->times);
    }
    value->history[count] = sample;
    value->times[count] = count ? MAX(time, value->times[count - 1] + 1) : time; /* No ties. */
    value->samples = count + 1;
}

void value_record(struct value *value, double sample)
{
    if (!isnan(sample))
        add_sample(value, sample, clock_now(), false);
}

void value_record_short(struct value *value, double sample)
{
    if (!isnan(sample))
        add_sample(value, sample, clock_now(), true);
}

void value_set_history(struct value *value, const double *samples, size_t count)
{
    value->samples = 0;
    for (size_t i = 0; i < count; i++)
        add_sample(value, samples[i], -(usec_t)(count - i), false);
}
