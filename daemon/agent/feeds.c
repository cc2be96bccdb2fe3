#include "daemon/agent/feeds.h"

#include <stdlib.h>

#include "daemon/base/loop.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"

#define GRACE_LEAST (2 * SECOND)
#define GRACE_MOST (35 * SECOND) /* By then the next run has ended, one way or another. */

struct feed {
    LIST_ENTRY(feed) link;
    struct feeds *feeds;
    const struct source_setting *setting;
    struct event *timer;
    usec_t began, due;
    struct outcome latest;
    usec_t stale_at; /* 0 until there is an outcome. */
};

struct feeds {
    struct runs runs;
    void (*send)(void *context, cJSON *request);
    void *context;
    LIST_HEAD(, feed) list;
};

static struct feed *find(const struct feeds *feeds, const char *name)
{
    struct feed *feed = LIST_FIRST(&feeds->list);

    while (feed && !streq(feed->setting->name, name))
        feed = LIST_NEXT(feed, link);
    return feed;
}

static cJSON *request_set(const struct feed *feed, cJSON *value)
{
    cJSON *request = must(cJSON_CreateObject());

    cJSON_AddStringToObject(request, "cmd", "set");
    cJSON_AddItemToObject(cJSON_AddObjectToObject(request, "values"), feed->setting->name, value);
    return request;
}

static void report(const struct feed *feed)
{
    const struct outcome *outcome = &feed->latest;
    usec_t left = feed->stale_at - clock_now();
    cJSON *request;

    if (left < MILLISECOND)
        return;
    if (outcome->kind == OUTCOME_FAILURE) {
        request = request_set(feed, cJSON_CreateNull());
        cJSON_AddStringToObject(request, "reason", outcome->text);
    } else {
        request =
            request_set(feed, outcome->kind == OUTCOME_TEXT ? cJSON_CreateString(outcome->text)
                                                            : cJSON_CreateNumber(outcome->number));
        cJSON_AddNumberToObject(request, "ttl", (double)MIN(left, DURATION_MAX) / SECOND);
    }
    feed->feeds->send(feed->feeds->context, request);
}

/* The next outcome may be a period late, and take twice as long as this one. */
static void on_answer(void *feeds, const char *name, const struct outcome *outcome)
{
    struct feed *feed = find(feeds, name);
    usec_t now = clock_now(), every = feed->setting->every;

    feed->latest = *outcome;
    feed->stale_at = now + every + 2 * (now - feed->began) + CLAMP(every, GRACE_LEAST, GRACE_MOST);
    report(feed);
}

static void on_end(void *feeds, const char *name)
{
    const struct feed *feed = find(feeds, name);

    if (feed)
        timer_set(feed->timer, feed->due);
}

static void on_due(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct feed *feed = context;
    const struct source_setting *setting = feed->setting;
    struct runs *runs = &feed->feeds->runs;

    if (runs_has(runs, setting->name))
        return;
    feed->began = clock_now();
    feed->due = feed->began + setting->every;
    runs_start(runs, setting->name, &(struct warrant){setting->command, true, setting->scale});
}

static struct feed *add(struct feeds *feeds)
{
    struct feed *feed = xcalloc(1, sizeof *feed);

    feed->feeds = feeds;
    feed->timer = must(evtimer_new(feeds->runs.loop, on_due, feed));
    LIST_INSERT_HEAD(&feeds->list, feed, link);
    return feed;
}

static void drop(struct feed *feed)
{
    LIST_REMOVE(feed, link);
    event_free(feed->timer);
    free(feed);
}

static void retire(struct feeds *feeds, const struct source_settings *settings)
{
    for (struct feed *feed = LIST_FIRST(&feeds->list), *next; feed; feed = next) {
        const struct source_setting *heir = source_settings_find(settings, feed->setting->name);

        next = LIST_NEXT(feed, link);
        runs_cancel(&feeds->runs, feed->setting->name);
        if (!heir || heir->path) {
            feeds->send(feeds->context, request_set(feed, cJSON_CreateNull()));
            drop(feed);
        }
    }
}

bool feeds_configure(struct feeds *feeds, const struct source_settings *settings)
{
    retire(feeds, settings);
    for (size_t i = 0; i < settings->count; i++) {
        if (settings->at[i].path)
            continue;

        struct feed *feed = find(feeds, settings->at[i].name);
        feed = feed ? feed : add(feeds);
        feed->setting = &settings->at[i];
        feed->due = clock_now();
        timer_set(feed->timer, feed->due);
    }
    return !LIST_EMPTY(&feeds->list);
}

void feeds_repeat(const struct feeds *feeds)
{
    const struct feed *feed;

    LIST_FOREACH (feed, &feeds->list, link)
        report(feed);
}

struct feeds *feeds_new(struct event_base *loop, void (*send)(void *context, cJSON *request),
                        void *context)
{
    struct feeds *feeds = xcalloc(1, sizeof *feeds);

    *feeds = (struct feeds){{loop, on_answer, on_end, feeds}, send, context};
    return feeds;
}

void feeds_free(struct feeds *feeds)
{
    runs_clear(&feeds->runs);
    for (struct feed *feed = LIST_FIRST(&feeds->list), *next; feed; feed = next) {
        next = LIST_NEXT(feed, link);
        drop(feed);
    }
    free(feeds);
}
