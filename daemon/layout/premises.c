#include "daemon/layout/premises.h"

#include <stdio.h>

#include "daemon/values/format.h"
#include "proto/base/alloc.h"

enum { BYTES_MOST = 2048 }; /* A larger page is resolved each time, and keeps no more notes. */

struct premise_source {
    struct premises *premises;
    const struct facts *facts;
    const char *format, *shape;
};

/* For what follows the wall clock: only resolving finds out when that changes next. */
static void give_up(struct premises *premises)
{
    premises->bytes = BYTES_MOST + 1;
}

static void add_name(void *context, const char *name)
{
    const struct premise_source *source = context;
    const struct value *value = facts_find(source->facts, name);
    struct premises *premises = source->premises;

    if (streq(name, NOW))
        give_up(premises);
    if (!value || value->kind != VALUE_NUMBER || (premises->bytes += strlen(name)) > BYTES_MOST)
        return;

    struct premise *premise = pool_add(&premises->pool, xcalloc(1, sizeof *premise));
    *premise = (struct premise){pool_add(&premises->pool, xstrdup(name)), source->format,
                                source->shape, value->number, premises->first};
    premises->first = premise;
}

void premises_add_format(struct premises *premises, const char *format, const char *shape,
                         const struct facts *facts)
{
    struct premise_source source = {premises, facts};

    if ((premises->bytes += strlen(format) + (shape ? strlen(shape) : 0)) > BYTES_MOST)
        return;
    for (const char *at = format; (at = strchr(at, '{')); at++)
        if (format_counts_time(at))
            give_up(premises);
    if (shape) {
        source.format = pool_add(&premises->pool, xstrdup(format));
        source.shape = pool_add(&premises->pool, xstrdup(shape));
    }
    format_visit_names(format, add_name, &source);
}

void premises_add_condition(struct premises *premises, const struct condition *condition,
                            const struct facts *facts)
{
    struct premise_source source = {premises, facts};
    char name[LIMIT_NAME + 1];

    if (condition->test > TEST_MISSING || !expression_is_name(condition->subject, name))
        condition_visit_names(condition, add_name, &source);
    if (condition->field && strchr(condition->field, '=')) { /* "a>=1" may test a value "a>". */
        snprintf(name, sizeof name, "%.*s", (int)strcspn(condition->field, "="), condition->field);
        add_name(&source, name);
    }
}

static bool keeps_shape(const struct premise *premise, struct render *render)
{
    struct buffer shape = {0};

    format_shape(premise->format, render->facts, &shape);

    bool is_same = streq(buffer_text(&shape), premise->shape);
    meter_is_spent(&render->meter, shape.length + strlen(premise->format) / 8);
    buffer_free(&shape);
    return is_same && !render->meter.spent;
}

bool premises_hold(const struct premises *premises, struct render *render)
{
    const char *checked = NULL; /* The numbers of one format follow each other. */

    if (premises->revision != values_revision || premises->bytes > BYTES_MOST)
        return false;
    for (const struct premise *premise = premises->first; premise; premise = premise->next) {
        if (facts_find(render->facts, premise->name)->number == premise->number)
            continue;
        if (!premise->format || (premise->format != checked && !keeps_shape(premise, render)))
            return false;
        checked = premise->format;
    }
    return true;
}
