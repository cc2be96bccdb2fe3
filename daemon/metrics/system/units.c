/* The number of failed systemd units, and the state of each unit that a screen or a rule names. */
#include <math.h>
#include <stdlib.h>

#include "daemon/base/notice.h"
#include "daemon/metrics/name_set.h"
#include "daemon/metrics/patterns.h"
#include "daemon/metrics/sysfile.h"
#include "daemon/metrics/system/systemd_bus.h"
#include "proto/base/alloc.h"

#define PREFIX "unit."

enum { UNITS_MOST = 64 }; /* The bus allows a connection 128 open questions. */

struct watched_unit {
    struct reader *reader;
    char *name; /* The value's. */
};

struct units {
    struct manager manager;
    struct watched_unit list[UNITS_MOST]; /* It does not change while answers are awaited. */
    size_t count;
    struct name_set names;
};

static void publish_unknown(struct reader *reader)
{
    const struct units *units = reader->state;

    publish_number(reader, "failed_units", NAN);
    for (size_t i = 0; i < units->count; i++)
        publish_text(reader, units->list[i].name, NULL);
}

static void disconnect(struct reader *reader)
{
    struct units *units = reader->state;

    manager_disconnect(&units->manager);
}

static void give_up(struct reader *reader)
{
    disconnect(reader);
    publish_unknown(reader);
}

static int on_count(sd_bus_message *reply, void *context, UNUSED sd_bus_error *error)
{
    struct reader *reader = context;
    uint32_t failed;
    bool known = manager_read_count(reply, &failed);

    reader->awaited--;
    publish_number(reader, "failed_units", known ? (double)failed : NAN);
    return 1;
}

static int on_state(sd_bus_message *reply, void *context, UNUSED sd_bus_error *error)
{
    const struct watched_unit *unit = context;
    const char *load = NULL, *state = NULL;

    manager_read_unit(reply, &load, &state);
    if (!manager_is_error(reply) &&
        (!state || (streq(load, "not-found") && streq(state, "inactive"))))
        notice_set(unit->name, "%s: systemd has no such unit", unit->name);
    else
        notice_clear(unit->name);
    unit->reader->awaited--;
    publish_text(unit->reader, unit->name, state);
    return 1;
}

/* As systemctl has it, a name without a type is a service. */
static char *full_name(const char *name)
{
    static const char *const types[] = {".service", ".socket",    ".target", ".device",
                                        ".mount",   ".automount", ".swap",   ".timer",
                                        ".path",    ".slice",     ".scope"};
    const char *type = strrchr(name, '.');

    for (size_t i = 0; type && i < COUNT(types); i++)
        if (streq(type, types[i]))
            return xstrdup(name);
    return xasprintf("%s.service", name);
}

static bool ask(struct reader *reader)
{
    struct units *units = reader->state;
    bool asked = manager_ask_property(&units->manager, "NFailedUnits", on_count, reader);

    for (struct watched_unit *unit = units->list; asked && unit < units->list + units->count;
         unit++) {
        char *name = full_name(unit->name + strlen(PREFIX));

        asked = manager_ask_unit(&units->manager, name, on_state, unit);
        free(name);
    }
    return asked && manager_process(&units->manager);
}

struct census {
    struct name_set names;
    size_t count;
};

static void count_name(void *context, const char *name)
{
    struct census *census = context;

    if (name_matches(PREFIX, name) && census->count < UNITS_MOST &&
        !name_set_has(&census->names, name)) {
        name_set_add(&census->names, name);
        census->count++;
    }
}

static void forget_units(struct units *units, const struct name_set *but)
{
    while (units->count) {
        char *name = units->list[--units->count].name;

        if (!name_set_has(but, name))
            notice_clear(name);
        free(name);
    }
}

/* Returns whether the names in use have changed. */
static bool list_units(struct reader *reader)
{
    const struct metrics_sink *sink = &reader->commons->sink;
    struct units *units = reader->state;
    struct census census = {0};

    sink->each_in_use(sink->context, count_name, &census);
    if (streq(buffer_text(&census.names.names), buffer_text(&units->names.names))) {
        name_set_free(&census.names);
        return false;
    }

    char *words = xstrdup(buffer_text(&census.names.names)), *rest = words;
    forget_units(units, &census.names);
    for (const char *name; units->count < census.count && *(name = scan_word(&rest));)
        units->list[units->count++] = (struct watched_unit){reader, xstrdup(name)};
    free(words);
    name_set_replace(reader, &units->names, &census.names);
    return true;
}

static void read_units(struct reader *reader)
{
    struct units *units = reader->state;

    if (reader->awaited)
        return;
    units->manager.reader = reader;
    units->manager.lost = give_up;
    if (!list_units(reader) && reader->occasion == ON_BEAT && !reader->commons->slow_beat)
        return;
    /* A request may end before the answer comes, and must not pass off an old figure. */
    if (!units->manager.bus && reader->occasion == ON_REQUEST)
        publish_unknown(reader);
    if (!ask(reader))
        give_up(reader);
}

static void release_units(struct reader *reader)
{
    struct units *units = reader->state;

    forget_units(units, &(struct name_set){0});
    name_set_free(&units->names);
}

const struct reader_kind units_reader = {
    .names = NAMES("failed_units", PREFIX),
    .pace = PACE_EACH_BEAT, /* To notice a new name. It asks at the slow pace. */
    .state_size = sizeof(struct units),
    .read = read_units,
    .stop = disconnect,
    .release = release_units,
};
