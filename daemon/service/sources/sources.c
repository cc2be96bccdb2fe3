#include "daemon/service/sources/sources.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/base/task.h"
#include "daemon/config/outcome.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

#define TIMEOUT_SECONDS 5 /* A 1-Wire thermometer takes 1 s, and others on its bus wait for it. */

enum { MOUNTS_BYTES = 1 << 20 };

struct source {
    LIST_ENTRY(source) link;
    struct sources *sources;
    char *name, *topic;
    bool was_set, is_explained;
    usec_t no_value_until;

    /* For a file. */
    char *path;
    double scale;
    struct task *task;
    struct event *timer;
};

struct file_reading {
    struct outcome outcome;
    double scale;
    char path[];
};

static void set_reason(struct source *source, const char *reason)
{
    source->is_explained = reason;
    if (reason)
        notice_set(source->topic, "value %s is missing: %s%s%s", source->name,
                   source->path ? source->path : "", source->path ? ": " : "", reason);
    else
        notice_clear(source->topic);
}

/* Stops after the first line, as the rest may be long or never come. */
static int read_head(const char *path, struct buffer *head)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    char chunk[4096];
    ssize_t got;

    if (fd < 0)
        return -errno;
    while ((got = read(fd, chunk, sizeof chunk)) > 0) {
        buffer_add(head, chunk, got);
        if (memchr(chunk, '\n', got) || head->length >= OUTCOME_BYTES)
            break;
    }

    int r = got < 0 && !(errno == EAGAIN && head->length) ? -errno : 0;
    close(fd);
    return r;
}

/* With PrivateTmp=, systemd mounts a folder named systemd-private-*. */
static bool is_sandboxed(void)
{
    struct buffer mounts = {0};

    file_read("/proc/self/mountinfo", MOUNTS_BYTES, &mounts);

    bool found = strstr(buffer_text(&mounts), "/systemd-private-");
    buffer_free(&mounts);
    return found;
}

static bool is_hidden(const char *path, int error)
{
    static const struct {
        const char *start;
        int error;
    } places[] = {{"/tmp/", ENOENT}, {"/var/tmp/", ENOENT}, {"/dev/", EPERM}};
    bool is_of_process = starts_with(path, "/proc/") && strspn(path + 6, "0123456789");

    for (size_t i = 0; i < COUNT(places); i++)
        if (error == places[i].error && starts_with(path, places[i].start))
            return is_sandboxed();
    return is_of_process && error == ENOENT && is_sandboxed();
}

/* Runs in a thread, since a read may take any time. */
static void read_file(void *data)
{
    struct file_reading *reading = data;
    struct outcome *outcome = &reading->outcome;
    struct buffer head = {0};
    int error = -read_head(reading->path, &head);

    if (!error)
        outcome_read(outcome, &head, reading->scale);
    else if (is_hidden(reading->path, error))
        outcome_fail(outcome, "the service's sandbox hides it: keep the file under /run, or read "
                              "it with run \"cat FILE\"");
    else
        outcome_fail(outcome, "%s%s", strerror(error),
                     error == EACCES ? ": let the daemon's user read it, or use run \"cat FILE\" "
                                       "as root"
                                     : "");
    buffer_free(&head);
}

static void publish(struct value *value, const struct outcome *outcome)
{
    if (outcome->kind == OUTCOME_NUMBER)
        value_set_number(value, outcome->number);
    else if (outcome->kind == OUTCOME_TEXT)
        value_set_text(value, outcome->text);
    else
        value_set_null(value);
    value_record(value, value->number);
}

static void on_read(void *context, const void *data)
{
    struct source *source = context;
    struct sources *sources = source->sources;
    struct outcome overdue;
    const struct outcome *outcome = data ? &((const struct file_reading *)data)->outcome : &overdue;

    outcome_fail(&overdue, "no answer for %d s", TIMEOUT_SECONDS);
    publish(values_put(&sources->facts->files, source->name, NEVER), outcome);
    set_reason(source, outcome->kind == OUTCOME_FAILURE ? outcome->text : NULL);
    sources->changed(sources->context);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    const struct source *source = context;

    task_start(source->task, TIMEOUT_SECONDS * SECOND);
}

static void watch_file(struct source *source, const struct source_setting *setting)
{
    size_t size = strlen(setting->path) + 1;
    struct job job = {sizeof(struct file_reading) + size, read_file, on_read};

    source->path = xstrdup(setting->path);
    source->scale = setting->scale;
    source->task = task_new(source->sources->loop, &job, source);
    source->timer = must(event_new(source->sources->loop, -1, EV_PERSIST, on_timer, source));

    struct file_reading *reading = task_data(source->task);
    reading->scale = setting->scale;
    memcpy(reading->path, setting->path, size);
}

static struct source *add(struct sources *sources, const struct source_setting *setting)
{
    struct source *source = xcalloc(1, sizeof *source);

    source->sources = sources;
    source->name = xstrdup(setting->name);
    source->topic = xasprintf("source %s", setting->name);
    if (setting->path)
        watch_file(source, setting);
    LIST_INSERT_HEAD(&sources->list, source, link);
    return source;
}

static void drop(struct source *source)
{
    LIST_REMOVE(source, link);
    notice_clear(source->topic);
    values_remove(&source->sources->facts->files, source->name);
    if (source->timer)
        event_free(source->timer);
    task_free(source->task);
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
    return streq(source->path, setting->path) && source->scale == setting->scale;
}

void sources_configure(struct sources *sources, const struct source_settings *settings,
                       usec_t interval)
{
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
}

void sources_note_set(struct sources *sources, const char *name, const char *reason)
{
    struct source *source = find(sources, name);

    if (!source || source->path)
        return;
    source->was_set = true;
    set_reason(source, reason);
}

void sources_expect_no_value(struct sources *sources, const char *name, usec_t until)
{
    struct source *source = find(sources, name);

    sources_note_set(sources, name, NULL);
    if (source)
        source->no_value_until = until;
}

void sources_explain_missing(const struct sources *sources,
                             void (*say)(void *context, const char *text), void *context)
{
    const struct source *source;

    LIST_FOREACH (source, &sources->list, link) {
        if (source->path || source->is_explained || clock_now() < source->no_value_until ||
            values_find(&sources->facts->clients, source->name))
            continue;

        char *text = xasprintf("value %s is missing: %s; either its command is still running, or "
                               "oledd-agent is not running (see systemctl status 'oledd-agent*')",
                               source->name,
                               source->was_set ? "it has gone stale" : "it has not been set yet");
        say(context, text);
        free(text);
    }
}
