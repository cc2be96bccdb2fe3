#include "tests/unit/metrics_fixture.h"

#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/metrics/sysfile.h"
#include "proto/base/alloc.h"

#define PATIENCE (30 * SECOND)

struct fixture fixture;
static int descriptors; /* That were open before the test. */

static struct entry {
    char name[64], text[256];
    int ticks;
} entries[1024];

static struct entry *entry_for(const char *name)
{
    struct entry *entry = entries;

    while (*entry->name && !streq(entry->name, name))
        entry++;
    assert_true(entry < entries + COUNT(entries) - 1);
    if (!*entry->name) {
        snprintf(entry->name, sizeof entry->name, "%s", name);
        snprintf(entry->text, sizeof entry->text, ABSENT);
    }
    return entry;
}

static void on_publish(UNUSED void *context, const char *name, const struct reading *reading)
{
    struct entry *entry = entry_for(name);

    assert_null(strpbrk(name, " {}:|"));
    assert_int_not_equal(metrics_readers_for(name), 0);
    if (reading->kind == READING_NUMBER)
        snprintf(entry->text, sizeof entry->text, "%.15g", reading->number);
    else if (reading->kind == READING_TEXT)
        snprintf(entry->text, sizeof entry->text, "%s", reading->text);
    else
        snprintf(entry->text, sizeof entry->text, reading->kind == READING_NONE ? NONE : ABSENT);
    entry->ticks += reading->is_periodic;
    fixture.published++;
}

static void on_changed(UNUSED void *context)
{
    fixture.changes++;
}

static void on_all_read(UNUSED void *context)
{
    fixture.answers++;
}

static void each_in_use(UNUSED void *context, void (*visit)(void *, const char *), void *visitor)
{
    char *copy = xstrdup(fixture.in_use), *rest = copy;

    for (const char *name; *(name = scan_word(&rest));)
        visit(visitor, name);
    free(copy);
}

const struct metrics_sink fixture_sink = {on_publish, on_changed, on_all_read, each_in_use};

/* The name is written once, since TSan cannot see that an earlier test's threads have ended. */
static char *make_root(void)
{
    static char root[] = "/tmp/oledd-metrics-XXXXXX";
    static bool named;

    if (named)
        return must(mkdir(root, 0700) == 0 ? root : NULL);
    named = true;
    return must(mkdtemp(root));
}

int fixture_setup(UNUSED void **state)
{
    fixture = (struct fixture){.loop = must(event_base_new()), .root = make_root()};
    descriptors = count_entries("/proc/self/fd");
    memset(entries, 0, sizeof entries);
    sysfile_set_root(fixture.root);

    char *bus = xasprintf("unix:path=%s/bus", fixture.root);
    setenv("DBUS_SYSTEM_BUS_ADDRESS", bus, 1);
    free(bus);
    return 0;
}

static int remove_entry(const char *path, UNUSED const struct stat *st, UNUSED int type,
                        UNUSED struct FTW *walk)
{
    return remove(path);
}

static int remove_tree(const char *path)
{
    return nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

int fixture_teardown(UNUSED void **state)
{
    stop();
    await_threads();
    event_base_free(fixture.loop);
    return remove_tree(fixture.root);
}

const char *in_tree(const char *path)
{
    static char full[PATH_MAX];

    snprintf(full, sizeof full, "%s%s", fixture.root, path);
    for (char *slash = full + strlen(fixture.root); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(full, 0700);
        *slash = '/';
    }
    return full;
}

void put(const char *path, const char *format, ...)
{
    char *draft = xstrdup(in_tree("/draft"));
    FILE *file = must(fopen(draft, "w"));
    va_list arguments;

    va_start(arguments, format);
    vfprintf(file, format, arguments);
    va_end(arguments);
    assert_int_equal(fclose(file), 0);
    assert_int_equal(rename(draft, in_tree(path)), 0);
    free(draft);
}

void put_link(const char *path, const char *target)
{
    assert_int_equal(symlink(target, in_tree(path)), 0);
}

void erase(const char *path)
{
    assert_int_equal(remove_tree(in_tree(path)), 0);
}

void start(struct metrics_config config)
{
    stop();
    fixture.metrics = metrics_new(fixture.loop, &config, &fixture_sink);
}

void stop(void)
{
    metrics_free(fixture.metrics);
    fixture.metrics = NULL;
}

static void add_readers(void *readers, const char *name)
{
    *(unsigned *)readers |= metrics_readers_for(name);
}

void want(const char *names)
{
    unsigned readers = 0;

    snprintf(fixture.in_use, sizeof fixture.in_use, "%s", names);
    each_in_use(NULL, add_readers, &readers);
    metrics_want(fixture.metrics, readers);
}

void read_all(void)
{
    int before = fixture.answers;

    metrics_read_all(fixture.metrics);
    assert_int_equal(fixture.answers, before);
    await(fixture.answers > before);
}

void run_for(usec_t time)
{
    struct timeval limit = clock_timeval(time);

    event_base_loopexit(fixture.loop, &limit);
    event_base_dispatch(fixture.loop);
}

void turn_loop(usec_t since, const char *file, int line)
{
    if (clock_now() - since > PATIENCE)
        fail_msg("%s:%d: waited in vain", file, line);
    run_for(MILLISECOND);
}

const char *value(const char *name)
{
    return entry_for(name)->text;
}

double number(const char *name)
{
    char *end;
    double result = strtod(value(name), &end);

    assert_string_equal(end, "");
    return result;
}

int ticks(const char *name)
{
    return entry_for(name)->ticks;
}

int count_entries(const char *folder)
{
    DIR *listing = must(opendir(folder));
    int count = 0;

    for (const struct dirent *entry; (entry = readdir(listing));)
        count += entry->d_name[0] != '.';
    closedir(listing);
    return count;
}

/* Each closes a descriptor as it ends, so this finds leaked descriptors too. */
void await_threads(void)
{
    await(count_entries("/proc/self/fd") <= descriptors);
}
