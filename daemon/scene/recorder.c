#include "daemon/scene/recorder.h"

#include "daemon/base/notice.h"
#include "daemon/layout/item_names.h"

#define TOPIC "graphs over a time"

enum { VISITS_MOST = 8 * TRENDS_MOST }; /* Each may search the values. */

struct recorder {
    const struct facts *facts;
    int visits;
    bool is_full;
};

static bool count_visit(struct recorder *recorder)
{
    recorder->is_full |= ++recorder->visits > VISITS_MOST;
    return recorder->visits <= VISITS_MOST;
}

static bool sample(void *context, const struct item *item)
{
    struct recorder *recorder = context;
    const struct gauge_fields *gauge = &item->gauge;

    if (gauge->span && gauge->source)
        recorder->is_full |= !trends_sample(recorder->facts->trends, gauge->source, gauge->span,
                                            expression_number(gauge->source, recorder->facts));
    return count_visit(recorder);
}

static void sample_within(struct recorder *recorder, const struct item *item)
{
    if (!item->each && !GAUGE_OF(item)->span)
        for (size_t i = 0; i < item->children.count; i++)
            sample_within(recorder, item_child(item, i));
    else if (item_spans_time(item) && count_visit(recorder))
        item_visit_gauges(item, recorder->facts, sample, recorder);
}

usec_t recorder_update(struct scene *scene, usec_t now, usec_t uptime, usec_t wall)
{
    struct trends *trends = scene->facts.trends;
    struct recorder recorder = {&scene->facts};

    if (!trends)
        return NEVER;
    trends_advance(trends, uptime, wall);
    for (const struct screen *screen = scene->screens; screen; screen = screen->next)
        for (size_t i = 0; i < screen->items.count; i++)
            sample_within(&recorder, screen->items.at[i]);
    if (recorder.is_full)
        notice_set(TOPIC, "at most %d graphs with \"over\" are recorded, so the rest stay empty",
                   TRENDS_MOST);
    else
        notice_clear(TOPIC);

    usec_t delay = trends_end_round(trends);
    return delay == NEVER ? NEVER : now + delay;
}
