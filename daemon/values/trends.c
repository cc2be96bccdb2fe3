#include "daemon/values/trends.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/values/timestamp.h"
#include "proto/base/alloc.h"
#include "proto/base/util.h"

static void trend_free(struct trend *trend)
{
    free(trend->source);
    free(trend);
}

void trends_clear(struct trends *trends)
{
    for (size_t i = 0; i < trends->count; i++)
        trend_free(trends->at[i]);
    *trends = (struct trends){0};
}

static struct trend *find(const struct trends *trends, const char *source, usec_t span)
{
    for (size_t i = 0; i < trends->count; i++)
        if (trends->at[i]->span == span && streq(trends->at[i]->source, source))
            return trends->at[i];
    return NULL;
}

/* Removes the one that no graph has shown for the longest time. */
static bool make_room(struct trends *trends)
{
    struct trend **oldest = NULL;

    for (struct trend **at = trends->at; at < trends->at + trends->count; at++)
        if (!(*at)->is_wanted && !(*at)->was_wanted &&
            (!oldest || (*at)->sampled < (*oldest)->sampled))
            oldest = at;
    if (oldest) {
        trend_free(*oldest);
        *oldest = trends->at[--trends->count];
    }
    return oldest;
}

struct trend *trends_put(struct trends *trends, const char *source, usec_t span)
{
    struct trend *trend = find(trends, source, span);

    if (trend || (trends->count == TRENDS_MOST && !make_room(trends)))
        return trend;
    trend = trends->at[trends->count++] = xcalloc(1, sizeof *trend);
    *trend = (struct trend){xstrdup(source), span, .value = NAN};
    for (size_t i = 0; i < TREND_SLOTS; i++)
        trend->earlier[i] = trend->slots[i] = NAN;
    return trend;
}

static usec_t slot_length(const struct trend *trend)
{
    return trend->span / TREND_SLOTS;
}

/* The longest time between two rounds. */
static usec_t period_of(const struct trend *trend)
{
    return MAX(slot_length(trend), SECOND);
}

/* `share` is the weight of the number in the result. This form cannot overflow. */
static double blend(double mean, double number, double share)
{
    return isnan(mean) || mean == number ? number : mean * (1 - share) + number * share;
}

/* A round that is very late means that the machine was suspended, which leaves a gap. */
static void hold_value(struct trend *trend, usec_t from, usec_t to)
{
    usec_t length = slot_length(trend), known_until = trend->sampled + period_of(trend) + SECOND;

    for (from = MAX(from, to - trend->span - length); from < to;) {
        usec_t end = MIN((from / length + 1) * length, to);
        double *mean = &trend->slots[from / length % TREND_SLOTS];

        if (!isnan(trend->value) && from < known_until) {
            trend->weight += end - from;
            *mean = blend(*mean, trend->value, (double)(end - from) / trend->weight);
        }
        if (end % length == 0) {
            trend->slots[end / length % TREND_SLOTS] = NAN;
            trend->weight = 0;
        }
        from = end;
    }
}

void trends_advance(struct trends *trends, usec_t uptime, usec_t wall)
{
    if (!trends->began) {
        trends->began = trends->now = MAX(MAX(wall, trends->saved), 1);
        trends->booted = trends->began - uptime;
    }
    for (size_t i = 0; i < trends->count; i++) {
        hold_value(trends->at[i], trends->now, trends->booted + uptime);
        trends->has_news |= !isnan(trends->at[i]->value);
    }
    trends->now = trends->booted + uptime;
    trends->wall = wall;
}

bool trends_sample(struct trends *trends, const char *source, usec_t span, double value)
{
    struct trend *trend = trends_put(trends, source, span);

    if (trend) {
        trend->value = value;
        trend->sampled = trends->now;
        trend->is_wanted = true;
    }
    return trend;
}

usec_t trends_end_round(struct trends *trends)
{
    usec_t delay = NEVER;

    for (size_t i = 0; i < trends->count; i++) {
        struct trend *trend = trends->at[i];

        if (trend->is_wanted)
            delay = MIN(delay, period_of(trend) - trends->now % period_of(trend));
        else
            trend->value = NAN;
        if (trend->was_wanted && !trend->is_wanted) /* Another may be waiting for its room. */
            delay = MIN(delay, SECOND);
        trend->was_wanted = trend->is_wanted;
        trend->is_wanted = false;
    }
    return delay;
}

/* When this run began by the wall clock. A clock that puts it before the last run is wrong. */
static usec_t true_start(const struct trends *trends)
{
    return MAX(trends->wall - (trends->now - trends->began), trends->saved);
}

/* If the clock is still behind after a day, then it was the earlier time that was wrong. */
usec_t trends_time(const struct trends *trends)
{
    usec_t elapsed = trends->now - trends->began;

    if (elapsed > DAY && !timestamp_is_unset((double)trends->wall / SECOND))
        return trends->wall;
    return true_start(trends) + elapsed;
}

/* `age` is 0 for the newest slot. If no clock was set when the earlier runs ended, the time since
 * then is unknown and counts as none. */
static double slot_mean(const struct trends *trends, const struct trend *trend, int age)
{
    usec_t length = slot_length(trend);
    usec_t start =
        timestamp_is_unset((double)trends->saved / SECOND) ? trends->saved : true_start(trends);
    int64_t slot = trends->now / length - age,
            step = llround((double)(start - trends->began) / length);
    int64_t earlier = slot + step - trends->saved / length + TREND_SLOTS - 1;
    double mean = trend->slots[(slot + TREND_SLOTS) % TREND_SLOTS];

    mean = isnan(mean) && !age ? trend->value : mean;
    return isnan(mean) && earlier >= 0 && earlier < TREND_SLOTS ? trend->earlier[earlier] : mean;
}

size_t trends_read(const struct trends *trends, const char *source, usec_t span, double *columns,
                   size_t most)
{
    const struct trend *trend = find(trends, source, span);
    size_t count = trend ? MIN(most, TREND_SLOTS) : 0;
    bool has_any = false;

    for (size_t x = 0, slot = 0; x < count; x++) {
        columns[x] = NAN;
        for (int known = 0; slot < (x + 1) * TREND_SLOTS / count; slot++) {
            double mean = slot_mean(trends, trend, TREND_SLOTS - 1 - slot);

            if (!isnan(mean))
                columns[x] = blend(columns[x], mean, 1.0 / ++known);
        }
        has_any |= !isnan(columns[x]);
    }
    return has_any ? count : 0;
}
