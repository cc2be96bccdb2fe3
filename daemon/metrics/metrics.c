/* Decides which readers run, and when. */
#include "daemon/metrics/metrics.h"

#include <assert.h>
#include <fnmatch.h>
#include <stdlib.h>

#include "daemon/base/loop.h"
#include "daemon/metrics/reader.h"
#include "proto/base/alloc.h"

#define SAMPLE_GAP (100 * MILLISECOND)
#define REQUEST_DEADLINE (REQUEST_TIMEOUT + 10 * MILLISECOND)

/* Slow readers run at every fifth tick, or more often if the interval is long. */
#define SLOW_TICKS 5
#define SLOW_PERIOD_MAX (30 * SECOND)

/* A set of readers has a bit for each row. The addresses come first: others need the uplink. */
static const struct reader_kind *const kinds[] = {
    &addresses_reader,    &hostname_reader, &uptime_reader,       &minutes_reader,
    &seconds_reader,      &cpu_reader,      &load_reader,         &frequency_reader,
    &throttle_reader,     &memory_reader,   &temperature_reader,  &sensors_reader,
    &fans_reader,         &disk_use_reader, &disk_traffic_reader, &net_traffic_reader,
    &link_traffic_reader, &wifi_reader,     &raid_reader,         &undervoltage_reader,
    &battery_reader,      &units_reader,    &now_reader,          &panel_size_reader,
};

static_assert(COUNT(kinds) < 32, "a set is one word");

#define ADDRESSES BIT(0)
#define EVERY_READER (BIT(COUNT(kinds)) - 1)

enum { TEXTS = 5 };

struct metrics {
    struct reader_env env;
    struct reader readers[COUNT(kinds)];
    char *texts[TEXTS]; /* What the configuration points to. */
    unsigned wanted;
    unsigned running; /* All of them while a request is being answered. */
    unsigned ticks;
    usec_t ticked;
    bool answering;
    struct event *tick, *second_sample, *deadline;
};

/* For a shell pattern such as "disk*_free", which may match the names of several readers. */
static unsigned readers_matching(const char *pattern)
{
    unsigned readers = 0;

    for (size_t i = 0; i < COUNT(kinds); i++)
        for (const char *const *name = kinds[i]->names; *name; name++)
            if (name_matches(*name, pattern) || fnmatch(pattern, *name, 0) == 0)
                readers |= BIT(i) | (kinds[i]->needs_uplink ? ADDRESSES : 0);
    return readers;
}

unsigned metrics_readers_for(const char *name)
{
    if (strchr(name, '*'))
        return readers_matching(name);
    for (size_t i = 0; i < COUNT(kinds); i++)
        if (name_is_among(name, kinds[i]->names))
            return BIT(i) | (kinds[i]->needs_uplink ? ADDRESSES : 0);
    return 0;
}

void metrics_each_name(void (*visit)(void *context, const char *name), void *context)
{
    char name[NAME_SIZE];

    for (size_t i = 0; i < COUNT(kinds); i++)
        for (const char *const *pattern = kinds[i]->names; *pattern; pattern++)
            for (size_t disk = 0; disk < (strchr(*pattern, '#') ? DISKS_MOST : 1); disk++)
                visit(context, name_numbered(*pattern, disk, name));
}

static unsigned with_schedule(enum schedule schedule)
{
    unsigned set = 0;

    for (size_t i = 0; i < COUNT(kinds); i++)
        set |= kinds[i]->schedule == schedule ? BIT(i) : 0;
    return set;
}

static unsigned needing_sample(const struct metrics *metrics)
{
    unsigned set = 0;

    for (size_t i = 0; i < COUNT(kinds); i++)
        set |= metrics->readers[i].needs_sample ? BIT(i) : 0;
    return set;
}

static bool all_answered(const struct metrics *metrics)
{
    for (size_t i = 0; i < COUNT(kinds); i++)
        if (metrics->readers[i].pending)
            return false;
    return !evtimer_pending(metrics->second_sample, NULL);
}

static void read_set(struct metrics *metrics, unsigned set, enum trigger trigger)
{
    for (size_t i = 0; i < COUNT(kinds); i++) {
        struct reader *reader = &metrics->readers[i];

        if (!(set & BIT(i)))
            continue;
        if (!reader->state && kinds[i]->state_size)
            reader->state = xcalloc(1, kinds[i]->state_size);
        if (!reader->worker && kinds[i]->job.run)
            reader->worker = worker_new(reader, &kinds[i]->job, reader);
        reader->trigger = trigger;
        reader->now = clock_now();
        reader->needs_sample = false;
        kinds[i]->read(reader);
    }
    metrics->running |= set;
}

static void stop_unwanted(struct metrics *metrics)
{
    for (size_t i = 0; i < COUNT(kinds); i++) {
        if (!(metrics->running & ~metrics->wanted & BIT(i)))
            continue;
        open_file_close(&metrics->readers[i].open_file);
        if (kinds[i]->stop)
            kinds[i]->stop(&metrics->readers[i]);
    }
    metrics->running &= metrics->wanted;
}

static void answer_request(struct metrics *metrics)
{
    metrics->answering = false;
    evtimer_del(metrics->second_sample);
    evtimer_del(metrics->deadline);
    stop_unwanted(metrics);
    metrics->env.sink.all_read(metrics->env.sink.context);
}

static void on_changed(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct metrics *metrics = context;

    metrics->env.sink.changed(metrics->env.sink.context);
    if (metrics->answering && all_answered(metrics))
        answer_request(metrics);
}

/* Returns whether anything was read. */
static bool tick(struct metrics *metrics)
{
    unsigned slow_ticks = CLAMP(SLOW_PERIOD_MAX / metrics->env.config.interval, 1, SLOW_TICKS);
    unsigned due = with_schedule(READ_EVERY_TICK);

    metrics->ticked = clock_now();
    metrics->env.slow_tick = ++metrics->ticks % slow_ticks == 0;
    if (metrics->env.slow_tick)
        due |= with_schedule(READ_SLOWLY);
    read_set(metrics, due & metrics->wanted, ON_TICK);
    return due & metrics->wanted;
}

static void on_tick(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct metrics *metrics = context;

    if (tick(metrics))
        event_active(metrics->env.changed, 0, 0);
}

static void on_second_sample(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct metrics *metrics = context;

    read_set(metrics, needing_sample(metrics), ON_REQUEST);
    event_active(metrics->env.changed, 0, 0);
}

static void on_deadline(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    answer_request(context);
}

void metrics_want(struct metrics *metrics, unsigned readers)
{
    if (readers == metrics->wanted)
        return;
    metrics->wanted = readers;
    read_set(metrics, readers & ~metrics->running, ON_START);
    if (!metrics->answering)
        stop_unwanted(metrics);

    if (!(readers & ~with_schedule(READ_ON_OWN_EVENTS))) {
        evtimer_del(metrics->tick);
    } else if (!evtimer_pending(metrics->tick, NULL)) {
        timeout_set(metrics->tick, metrics->env.config.interval);
        metrics->ticked = clock_now();
    }
}

void metrics_tick_early(struct metrics *metrics)
{
    usec_t interval = metrics->env.config.interval;

    if (!evtimer_pending(metrics->tick, NULL) ||
        clock_now() - metrics->ticked < interval - interval / 100)
        return;
    timeout_set(metrics->tick, interval);
    tick(metrics);
}

void metrics_read_all(struct metrics *metrics)
{
    if (metrics->answering)
        return;
    metrics->answering = true;
    read_set(metrics, EVERY_READER, ON_REQUEST);
    if (needing_sample(metrics))
        timeout_set(metrics->second_sample, SAMPLE_GAP);
    timeout_set(metrics->deadline, REQUEST_DEADLINE);
    event_active(metrics->env.changed, 0, 0);
}

/* The strings of a configuration, and their defaults. */
static const struct text_setting {
    size_t offset;
    const char *preset;
} texts[TEXTS] = {
    {offsetof(struct metrics_config, mounts), "/"},
    {offsetof(struct metrics_config, sensor), "auto"},
    {offsetof(struct metrics_config, name), ""},
    {offsetof(struct metrics_config, interface), "auto"},
    {offsetof(struct metrics_config, locale), "C"},
};

static const char **text_in(struct metrics_config *config, size_t index)
{
    return (const char **)((char *)config + texts[index].offset);
}

static struct metrics_config with_defaults(struct metrics_config config)
{
    config.interval = MAX(config.interval, MILLISECOND);
    for (size_t i = 0; i < TEXTS; i++)
        if (!*text_in(&config, i) || !**text_in(&config, i))
            *text_in(&config, i) = texts[i].preset;
    return config;
}

bool metrics_has_config(const struct metrics *metrics, const struct metrics_config *config)
{
    struct metrics_config other = with_defaults(*config);

    for (size_t i = 0; i < TEXTS; i++)
        if (!streq(metrics->texts[i], *text_in(&other, i)))
            return false;
    return other.interval == metrics->env.config.interval &&
           other.width == metrics->env.config.width && other.height == metrics->env.config.height &&
           other.twelve_hours == metrics->env.config.twelve_hours;
}

struct metrics *metrics_new(struct event_base *loop, const struct metrics_config *config,
                            const struct metrics_sink *sink)
{
    struct metrics *metrics = xcalloc(1, sizeof *metrics);

    metrics->env = (struct reader_env){
        .loop = loop,
        .config = with_defaults(*config),
        .sink = *sink,
        .changed = must(event_new(loop, -1, 0, on_changed, metrics)),
    };
    for (size_t i = 0; i < TEXTS; i++) {
        const char **text = text_in(&metrics->env.config, i);

        *text = metrics->texts[i] = xstrdup(*text);
    }
    metrics->tick = must(event_new(loop, -1, EV_PERSIST, on_tick, metrics));
    metrics->second_sample = must(evtimer_new(loop, on_second_sample, metrics));
    metrics->deadline = must(evtimer_new(loop, on_deadline, metrics));
    for (size_t i = 0; i < COUNT(kinds); i++)
        metrics->readers[i].env = &metrics->env;
    return metrics;
}

void metrics_free(struct metrics *metrics)
{
    if (!metrics)
        return;
    metrics->wanted = 0;
    stop_unwanted(metrics);
    for (size_t i = 0; i < COUNT(kinds); i++) {
        if (metrics->readers[i].state && kinds[i]->release)
            kinds[i]->release(&metrics->readers[i]);
        worker_free(metrics->readers[i].worker);
        free(metrics->readers[i].state);
    }
    event_free(metrics->deadline);
    event_free(metrics->second_sample);
    event_free(metrics->tick);
    event_free(metrics->env.changed);
    for (size_t i = 0; i < TEXTS; i++)
        free(metrics->texts[i]);
    free(metrics);
}
