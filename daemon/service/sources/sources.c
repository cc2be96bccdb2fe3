#include "daemon/service/sources/sources.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/base/task.h"
#include "daemon/service/sources/file_reading.h"
#include "proto/base/alloc.h"

#define TIMEOUT_SECONDS 5 /* A 1-Wire thermometer takes 1 s, and others on its bus wait for it. */
#define GAP_MOST (3 * SECOND) /* "sensor >file" leaves the file empty while the sensor is read. */
#define GAP_RETRY (200 * MILLISECOND)

struct source {
    LIST_ENTRY(source) link;
    struct sources *sources;
    char *name, *topic;
    bool was_set, is_explained;
    usec_t no_value_until;

    /* For a file. */
    char *path, *match;
    double scale;
    bool is_list;
    struct task *task;
    struct event *timer, *retry;
    usec_t gap_ends;       /* 0 if the last reading was whole. */
    struct values members; /* The names NAME.key that it has set. */
};

static void set_reason(struct source *source, const char *reason, bool is_missing)
{
    source->is_explained = reason;
    if (reason)
        notice_set(source->topic, "value %s%s: %s%s%s", source->name,
                   is_missing ? " is missing" : "", source->path ? source->path : "",
                   source->path ? ": " : "", reason);
    else
        notice_clear(source->topic);
}

static void publish_members(struct source *source, const struct outcome *outcome)
{
    struct values *files = &source->sources->facts->files;
    cJSON *members = must(cJSON_CreateObject()), *json;

    outcome_add_members(outcome, source->sources->settings, &source->members, members);
    cJSON_ArrayForEach (json, members) {
        struct value *value = values_put(files, json->string, NEVER);

        if (cJSON_IsNull(json)) {
            values_remove(files, json->string);
            continue;
        }
        if (cJSON_IsString(json))
            value_set_text(value, json->valuestring);
        else
            value_set_number(value, json->valuedouble);
        (files->count > LIMIT_LONG_HISTORIES ? value_record_short : value_record)(value,
                                                                                  value->number);
    }
    cJSON_Delete(members);
}

static void publish(struct source *source, const struct outcome *outcome)
{
    struct value *value = values_put(&source->sources->facts->files, source->name, NEVER);
    const char *warning = *outcome->warning.text ? outcome->warning.text : NULL;
    bool is_missing = outcome->kind == OUTCOME_FAILURE;

    if (outcome->kind == OUTCOME_NUMBER)
        value_set_number(value, outcome->number);
    else if (outcome->kind == OUTCOME_TEXT)
        value_set_text(value, outcome->text);
    else
        value_set_null(value);
    value_record(value, value->number);
    publish_members(source, outcome);
    set_reason(source, is_missing ? outcome->text : warning, is_missing);
    source->was_set = !is_missing;
    source->sources->changed(source->sources->context);
}

/* A bad reading may only mean that the file is being rewritten, so it is soon tried again. */
static bool is_in_gap(struct source *source, const struct outcome *outcome)
{
    bool lost_members = source->members.count && !*outcome->members;
    usec_t now = clock_now();

    if (outcome->kind != OUTCOME_FAILURE && !lost_members)
        source->gap_ends = 0;
    else if (!source->gap_ends)
        source->gap_ends = now + GAP_MOST;

    bool in_gap = now < source->gap_ends;
    if (in_gap)
        timeout_set(source->retry, GAP_RETRY);
    return in_gap;
}

static void on_read(void *context, const void *data)
{
    static struct outcome overdue; /* It is large. */
    struct source *source = context;
    const struct file_reading *reading = data;

    if (!reading) {
        outcome_fail(&overdue, "no answer for %d s", TIMEOUT_SECONDS);
        publish(source, &overdue);
    } else if (!is_in_gap(source, &reading->outcome) || !source->was_set) {
        publish(source, &reading->outcome);
    }
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    const struct source *source = context;

    task_start(source->task, TIMEOUT_SECONDS * SECOND);
}

static void watch_file(struct source *source, const struct source_setting *setting)
{
    struct job job = {sizeof(struct file_reading), file_reading_run, on_read};
    struct event_base *loop = source->sources->loop;

    source->path = xstrdup(setting->path);
    source->match = xstrdup(setting->match ? setting->match : "");
    source->scale = setting->scale;
    source->task = task_new(loop, &job, source);
    source->timer = must(event_new(loop, -1, EV_PERSIST, on_timer, source));
    source->retry = must(evtimer_new(loop, on_timer, source));

    struct file_reading *reading = task_data(source->task);
    reading->scale = source->scale;
    reading->is_list = source->is_list = setting->is_list;
    snprintf(reading->name, sizeof reading->name, "%s", source->name);
    snprintf(reading->path, sizeof reading->path, "%s", source->path);
    snprintf(reading->match, sizeof reading->match, "%s", source->match);
}

static struct source *add(struct sources *sources, const struct source_setting *setting)
{
    struct source *source = xcalloc(1, sizeof *source);

    source->sources = sources;
    source->name = xstrdup(setting->name);
    source->topic = xasprintf("source %s", setting->name);
    values_put(&sources->facts->source_names, setting->name, NEVER);
    if (setting->path)
        watch_file(source, setting);
    LIST_INSERT_HEAD(&sources->list, source, link);
    return source;
}

static void drop(struct source *source)
{
    struct facts *facts = source->sources->facts;

    LIST_REMOVE(source, link);
    notice_clear(source->topic);
    values_remove(&facts->source_names, source->name);
    values_remove(&facts->files, source->name);
    for (size_t i = 0; i < source->members.count; i++)
        values_remove(&facts->files, source->members.at[i]->name);
    values_clear(&source->members);
    if (source->path) {
        event_free(source->timer);
        event_free(source->retry);
    }
    task_free(source->task);
    free(source->match);
    free(source->path);
    free(source->topic);
    free(source->name);
    free(source);
}

static struct source *find(const struct sources *sources, const char *name)
{
    struct source *source = LIST_FIRST(&sources->list);

    while (source && !streq(source->name, name))
        source = LIST_NEXT(source, link);
    return source;
}

static bool is_same(const struct source *source, const struct source_setting *setting)
{
    if (!source->path || !setting->path)
        return source->path == setting->path;
    return streq(source->path, setting->path) && source->scale == setting->scale &&
           source->is_list == setting->is_list &&
           streq(source->match, setting->match ? setting->match : "");
}

void sources_configure(struct sources *sources, const struct source_settings *settings,
                       usec_t interval)
{
    sources->settings = settings;
    for (struct source *source = LIST_FIRST(&sources->list), *next; source; source = next) {
        const struct source_setting *setting = source_settings_find(settings, source->name);

        next = LIST_NEXT(source, link);
        if (!setting || !is_same(source, setting))
            drop(source);
    }
    for (size_t i = settings->count; i-- > 0;) {
        const struct source_setting *setting = &settings->at[i];
        struct source *source = find(sources, setting->name);

        source = source ? source : add(sources, setting);
        if (source->path) {
            timeout_set(source->timer, setting->every ? setting->every : interval);
            on_timer(-1, 0, source);
        }
    }
}

void sources_clear(struct sources *sources)
{
    sources_configure(sources, &(struct source_settings){0}, 0);
    values_clear(&sources->facts->files);
    values_clear(&sources->facts->source_names);
    sources->settings = NULL;
}

void sources_wait(const struct sources *sources)
{
    usec_t deadline = clock_now() + TIMEOUT_SECONDS * SECOND;
    const struct source *source;

    LIST_FOREACH (source, &sources->list, link)
        if (source->task)
            task_wait(source->task, deadline);
}

void sources_note_set(struct sources *sources, const char *name, const char *reason,
                      bool is_missing)
{
    struct source *source = find(sources, name);

    if (!source || source->path)
        return;
    source->was_set = true;
    set_reason(source, reason, is_missing);
}

void sources_expect_no_value(struct sources *sources, const char *name, usec_t until)
{
    struct source *source = find(sources, name);

    sources_note_set(sources, name, NULL, false);
    if (source)
        source->no_value_until = until;
}

static bool is_overdue(const struct source *source)
{
    return !source->path && clock_now() >= source->no_value_until &&
           !values_find(&source->sources->facts->clients, source->name);
}

/* `name` may be a pattern, and may go on after the source's name, as in NAME.key. */
static bool gives(const struct source *source, const char *name)
{
    char *start = xstrdup(name), *dot;
    bool found;

    while (!(found = fnmatch(start, source->name, FNM_CASEFOLD) == 0) &&
           (dot = strrchr(start, '.')))
        *dot = '\0';
    free(start);
    return found;
}

const char *sources_find_failing(const struct sources *sources, const char *name)
{
    const struct source *source;

    LIST_FOREACH (source, &sources->list, link) {
        bool has_warning = source->is_explained && facts_find(sources->facts, source->name);
        bool fails = !has_warning && (source->is_explained || is_overdue(source));

        if (fails && gives(source, name) && !facts_find(sources->facts, name))
            return source->name;
    }
    return NULL;
}

static void note_match(void *found, UNUSED const char *name)
{
    *(bool *)found = true;
}

const char *sources_find_lacking(const struct sources *sources, const char *name)
{
    bool found = facts_find(sources->facts, name);
    const struct source *source;

    facts_match(sources->facts, name, "", note_match, &found);
    LIST_FOREACH (source, &sources->list, link)
        if (!found && *name != '*' && source->was_set && gives(source, name))
            return source->name;
    return NULL;
}

bool sources_is_unread(const struct sources *sources, const char *name)
{
    const struct source *source;

    LIST_FOREACH (source, &sources->list, link)
        if (!source->was_set && !values_find(&sources->facts->files, source->name) &&
            gives(source, name))
            return true;
    return false;
}

void sources_explain_missing(const struct sources *sources,
                             void (*say)(void *context, const char *text), void *context)
{
    const struct source *source;

    LIST_FOREACH (source, &sources->list, link) {
        if (source->is_explained || !is_overdue(source))
            continue;

        char *text = xasprintf("value %s is missing: %s; either its command is still running, or "
                               "oledd-agent is not running (see systemctl status 'oledd-agent*')",
                               source->name,
                               source->was_set ? "it has gone stale" : "it has not been set yet");
        say(context, text);
        free(text);
    }
}
