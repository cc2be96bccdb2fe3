#include "daemon/values/condition.h"

#include <math.h>
#include <stdlib.h>

#include "proto/base/alloc.h"

void condition_clear(struct condition *condition)
{
    free(condition->subject);
    free(condition->limit.expression);
    free(condition->limit.text);
    free(condition->field);
    *condition = (struct condition){0};
}

void condition_free(struct condition *condition)
{
    if (condition)
        condition_clear(condition);
    free(condition);
}

/* A temperature is always compared in Celsius. A time, a bit rate or a metric unit is converted
 * only if the limit has such a unit too: "45 min" is above 30, and also above 0.5 h. */
static enum measure common_measure(const struct number *limit)
{
    if (limit->prefix)
        return MEASURE_METRIC;
    return limit->measure == MEASURE_TIME || limit->measure == MEASURE_BITRATE ? limit->measure
                                                                               : MEASURE_DEGREES;
}

enum measure limit_measure(const struct limit *limit)
{
    return common_measure(&limit->number);
}

static bool is_in_order(enum test test, double number, double limit)
{
    if (number == limit)
        return test == TEST_AT_LEAST || test == TEST_AT_MOST;
    return test == TEST_ABOVE || test == TEST_AT_LEAST ? number > limit : number < limit;
}

/* `other` is the value of the limit's expression, or NULL if it has none. */
static bool compare(const struct condition *condition, const struct value *value,
                    const struct value *other, enum measure measure)
{
    const char *text = other ? other->text : condition->limit.text;
    const struct number *number = other ? &other->read : &condition->limit.number;
    double limit = other ? value_as(other, measure) : number->value;

    /* A plain value may be in the limit's own unit, as a frequency in MHz is. Arithmetic is not. */
    if (number->prefix)
        limit =
            value->read.prefix || !value->name ? number_without_prefix(number) : number->written;

    if (test_has_order(condition->test))
        return is_in_order(condition->test, value_as(value, measure), limit);
    return (text ? value_equals(value, text) : value->number == limit) != condition->negated;
}

/* The first release took every sign but "=" as part of the name, so such a value still counts. */
static bool holds_as_plain_name(const char *field, const struct facts *facts, bool *holds)
{
    size_t length = strcspn(field, "=");

    if (strcspn(field, "<>!") >= length)
        return false;

    char *name = xstrndup(field, length);
    const struct value *value = facts_find(facts, name);
    if (value)
        *holds =
            field[length] ? value_equals(value, field + length + 1) : !value->text || *value->text;
    free(name);
    return value;
}

static bool holds_now(const struct condition *condition, const struct facts *facts)
{
    const char *expression = condition->limit.expression;
    struct value results[2];
    bool holds;

    if (condition->field && holds_as_plain_name(condition->field, facts, &holds))
        return holds;

    const struct value *other =
        expression ? expression_value(expression, facts, MEASURE_DEGREES, &results[0]) : NULL;
    enum measure measure = other ? common_measure(&other->read) : limit_measure(&condition->limit);
    const struct value *value = expression_value(condition->subject, facts, measure, &results[1]);
    if (condition->test == TEST_MISSING)
        return !value != condition->negated;
    if (!value || (expression && !other))
        return false;
    if (condition->test == TEST_EXISTS)
        return !value->text || *value->text;
    return compare(condition, value, other, measure);
}

struct condition_use {
    const struct condition *condition;
    const struct facts *facts;
};

static double result_of(const void *context)
{
    const struct condition_use *use = context;

    return holds_now(use->condition, use->facts);
}

bool condition_holds(const struct condition *condition, const struct facts *facts)
{
    bool holds = holds_now(condition, facts);

    wall_clock_follow(facts->clock, result_of, &(struct condition_use){condition, facts},
                      condition->test == TEST_EQUAL);
    return holds;
}

void condition_visit_names(const struct condition *condition, name_fn *visit, void *context)
{
    expression_visit_names(condition->subject, visit, context);
    if (condition->limit.expression)
        expression_visit_names(condition->limit.expression, visit, context);
}

static char *replaced(const char *expression, replace_fn *replace, const void *context)
{
    struct buffer out = {0};

    if (!expression)
        return NULL;
    expression_replace(expression, replace, context, &out);
    return buffer_take(&out);
}

struct condition condition_replace(const struct condition *condition, replace_fn *replace,
                                   const void *context)
{
    struct condition copy = *condition;

    copy.subject = replaced(condition->subject, replace, context);
    copy.limit.expression = replaced(condition->limit.expression, replace, context);
    copy.limit.text = condition->limit.text ? xstrdup(condition->limit.text) : NULL;
    copy.field = NULL;
    return copy;
}

static const struct value *own_text(const char *expression, const struct facts *own)
{
    char name[LIMIT_NAME + 1];
    const struct value *value =
        expression && expression_is_name(expression, name) ? facts_find(own, name) : NULL;

    return value && value->text ? value : NULL;
}

/* An expression cannot hold a text, but a limit can. So a text on the left changes sides. */
static void move_own_text_to_limit(struct condition *condition, const struct facts *own)
{
    static const enum test mirrored[] = {[TEST_EQUAL] = TEST_EQUAL,
                                         [TEST_ABOVE] = TEST_BELOW,
                                         [TEST_BELOW] = TEST_ABOVE,
                                         [TEST_AT_LEAST] = TEST_AT_MOST,
                                         [TEST_AT_MOST] = TEST_AT_LEAST};
    struct limit *limit = &condition->limit;

    if (limit->expression && own_text(condition->subject, own)) {
        char *subject = condition->subject;

        condition->subject = limit->expression;
        limit->expression = subject;
        condition->test = mirrored[condition->test];
    }

    const struct value *value = own_text(limit->expression, own);
    if (!value)
        return;
    free(limit->expression);
    *limit = (struct limit){.text = xstrdup(value->text), .number = value->read};
    limit->number.value = value_as(value, limit_measure(limit));
}

bool condition_fill_in(struct condition *condition, const struct facts *own)
{
    const char *limit = condition->limit.expression;

    if (expression_is_known(condition->subject, own) && (!limit || expression_is_known(limit, own)))
        return true;
    move_own_text_to_limit(condition, own);

    struct condition filled = condition_replace(condition, replace_by_numbers, own);
    condition_clear(condition);
    *condition = filled;
    return false;
}
