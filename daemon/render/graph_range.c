#include "daemon/render/graph_range.h"

#include <math.h>

#include "proto/base/words.h"

enum { STEPS_LEAST = 10 }; /* Of the last digit, from the bottom of a graph to its top. */

#define SHARE_LEAST 0.001 /* Of the value. A smaller change is noise, whatever the digits say. */

bool names_data_rate(const char *text)
{
    return strcasestr(text, "b/s") || strcasestr(text, "bit/s") || strcasestr(text, "bps");
}

struct rate_search {
    const struct facts *facts;
    bool found;
};

static void note_rate(void *context, const char *name)
{
    struct rate_search *search = context;
    const struct value *value = facts_find(search->facts, name);

    search->found |= leading_word(name, WORDS("net_rx", "net_tx", "disk_read", "disk_write")) ||
                     (value && value->text && names_data_rate(value->text));
}

bool uses_data_rate(const char *expression, const struct facts *facts)
{
    struct rate_search search = {facts};

    expression_visit_names(expression, note_rate, &search);
    return search.found;
}

/* 1 for whole numbers, 0.1 for tenths, and so on. */
static double last_digit(struct series readings)
{
    double step = 1;

    for (size_t i = 0; i < readings.count; i++)
        while (fabs(remainder(readings.at[i], step)) > 1e-9 * fabs(readings.at[i]) && step > 1e-30)
            step /= 10;
    return step;
}

struct range graph_range_fit(struct range range, struct series shown, struct series readings)
{
    struct range seen = gauge_extent(range, shown);
    double size = fmax(fabs(seen.min), fabs(seen.max));
    /* It is never coarser than a graph from zero, so a value of 0 or 1 has the whole height. */
    double least = fmin(fmax(STEPS_LEAST * last_digit(readings), SHARE_LEAST * size), size);
    double lack = fmax(least - (seen.max - seen.min), 0);
    double below = !isnan(range.min) ? 0 : !isnan(range.max) ? lack : lack / 2;

    /* The added room does not cross zero. */
    below = seen.min >= 0   ? fmin(below, seen.min)
            : seen.max <= 0 ? fmax(below, lack + seen.max)
                            : below;
    return (struct range){isnan(range.min) ? seen.min - below : range.min,
                          isnan(range.max) ? seen.max + lack - below : range.max};
}
