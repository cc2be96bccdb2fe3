/* The number of failed systemd units, and the state of each unit that a screen or a rule names.
 * It asks over the system bus and never waits. The first request loads libsystemd. */
#include <event2/event.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <systemd/sd-bus.h>

#include "daemon/base/notice.h"
#include "daemon/metrics/name_set.h"
#include "proto/base/alloc.h"
#include "proto/base/library.h"

#define PREFIX "unit."
#define LIBRARY "libsystemd.so.0"
#define BUS_TIMEOUT (5 * SECOND)
#define SERVICE "org.freedesktop.systemd1"
#define OBJECT "/org/freedesktop/systemd1"
#define INTERFACE SERVICE ".Manager"

enum { UNITS_MOST = 64 }; /* The bus allows a connection 128 open questions. */

/* clang-format off */
#define FUNCTIONS(X) \
    X(sd_bus_call_method_async) X(sd_bus_close_unref) X(sd_bus_get_events) X(sd_bus_get_fd) \
    X(sd_bus_message_enter_container) X(sd_bus_message_is_method_error) X(sd_bus_message_read) \
    X(sd_bus_open_system) X(sd_bus_process)
/* clang-format on */

LIBRARY_DECLARE(FUNCTIONS);

struct watched_unit {
    struct reader *reader;
    char *name; /* Of the value, such as "unit.ssh". */
};

struct units {
    sd_bus *bus; /* NULL while there is no connection. */
    struct event *event;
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

    if (units->event)
        event_free(units->event);
    if (units->bus)
        lib.sd_bus_close_unref(units->bus);
    units->event = NULL;
    units->bus = NULL;
    reader->pending = 0;
}

static void give_up(struct reader *reader)
{
    disconnect(reader);
    publish_unknown(reader);
}

static bool process_bus(struct reader *reader);

static void on_bus(UNUSED evutil_socket_t fd, short what, void *reader)
{
    if (what == EV_TIMEOUT || !process_bus(reader))
        give_up(reader);
    reader_report_change(reader);
}

/* Sends requests, handles the replies that have come, and listens for more. False on failure. */
static bool process_bus(struct reader *reader)
{
    struct units *units = reader->state;
    struct timeval timeout = clock_timeval(BUS_TIMEOUT);
    int r;

    do
        r = lib.sd_bus_process(units->bus, NULL);
    while (r > 0);
    int needs = r < 0 ? r : lib.sd_bus_get_events(units->bus);
    if (needs < 0)
        return false;

    if (units->event)
        event_free(units->event);
    units->event = must(event_new(reader->env->loop, lib.sd_bus_get_fd(units->bus),
                                  EV_READ | (needs & POLLOUT ? EV_WRITE : 0), on_bus, reader));
    return event_add(units->event, reader->pending ? &timeout : NULL) == 0;
}

static int on_count(sd_bus_message *reply, void *context, UNUSED sd_bus_error *error)
{
    struct reader *reader = context;
    uint32_t failed;
    bool known = !lib.sd_bus_message_is_method_error(reply, NULL) &&
                 lib.sd_bus_message_read(reply, "v", "u", &failed) > 0;

    reader->pending--;
    publish_number(reader, "failed_units", known ? (double)failed : NAN);
    return 1;
}

static int on_state(sd_bus_message *reply, void *context, UNUSED sd_bus_error *error)
{
    const struct watched_unit *unit = context;
    const char *load = NULL, *state = NULL;
    bool is_error = lib.sd_bus_message_is_method_error(reply, NULL);

    if (!is_error && lib.sd_bus_message_enter_container(reply, 'a', NULL) > 0 &&
        lib.sd_bus_message_enter_container(reply, 'r', NULL) > 0)
        lib.sd_bus_message_read(reply, "ssss", NULL, NULL, &load, &state);
    if (!is_error && (!state || (streq(load, "not-found") && streq(state, "inactive"))))
        notice_set(unit->name, "%s: systemd has no such unit", unit->name);
    else
        notice_clear(unit->name);
    unit->reader->pending--;
    publish_text(unit->reader, unit->name, state);
    return 1;
}

/* As in systemctl, a name without a type is a service. */
static char *full_name(const char *name)
{
    static const char *const types[] = {".service", ".socket",    ".target", ".device",
                                        ".mount",   ".automount", ".swap",   ".timer",
                                        ".path",    ".slice",     ".scope",  NULL};
    const char *type = strrchr(name, '.');

    return type && is_one_of(type, types) ? xstrdup(name) : xasprintf("%s.service", name);
}

/* ListUnitsByNames follows an alias, such as sshd.service, and also answers for a unit that is not
 * loaded. Each call has one name, because a bad name would make the whole call fail. */
static bool ask_for_state(sd_bus *bus, struct watched_unit *unit)
{
    char *name = full_name(unit->name + strlen(PREFIX));
    int r = lib.sd_bus_call_method_async(bus, NULL, SERVICE, OBJECT, INTERFACE, "ListUnitsByNames",
                                         on_state, unit, "as", 1, name);

    free(name);
    return r >= 0;
}

static bool ask_systemd(struct reader *reader)
{
    struct units *units = reader->state;

    if (!units->bus && (!library_load(LIBRARY, symbols, COUNT(symbols)) ||
                        lib.sd_bus_open_system(&units->bus) < 0))
        return false;
    reader->pending = 1 + units->count;

    bool asked = lib.sd_bus_call_method_async(units->bus, NULL, SERVICE, OBJECT,
                                              "org.freedesktop.DBus.Properties", "Get", on_count,
                                              reader, "ss", INTERFACE, "NFailedUnits") >= 0;
    for (size_t i = 0; asked && i < units->count; i++)
        asked = ask_for_state(units->bus, &units->list[i]);
    return asked && process_bus(reader);
}

struct unit_names {
    struct name_set names;
    size_t count;
};

static void count_name(void *context, const char *name)
{
    struct unit_names *used = context;

    if (name_matches(PREFIX, name) && used->count < UNITS_MOST &&
        !name_set_has(&used->names, name)) {
        name_set_add(&used->names, name);
        used->count++;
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
    const struct metrics_sink *sink = &reader->env->sink;
    struct units *units = reader->state;
    struct unit_names used = {0};

    sink->each_in_use(sink->context, count_name, &used);
    if (streq(buffer_text(&used.names.names), buffer_text(&units->names.names))) {
        name_set_free(&used.names);
        return false;
    }

    char *words = xstrdup(buffer_text(&used.names.names)), *rest = words;
    forget_units(units, &used.names);
    for (const char *name; units->count < used.count && *(name = scan_word(&rest));)
        units->list[units->count++] = (struct watched_unit){reader, xstrdup(name)};
    free(words);
    name_set_replace(reader, &units->names, &used.names);
    return true;
}

static void read_units(struct reader *reader)
{
    struct units *units = reader->state;

    if (reader->pending)
        return;
    if (!list_units(reader) && reader->trigger == ON_TICK && !reader->env->slow_tick)
        return;
    /* A request may time out before systemd answers, and must not show an old reading. */
    if (!units->bus && reader->trigger == ON_REQUEST)
        publish_unknown(reader);
    if (!ask_systemd(reader))
        give_up(reader);
}

static void release_units(struct reader *reader)
{
    struct units *units = reader->state;

    forget_units(units, &(struct name_set){0});
    name_set_free(&units->names);
}

const struct reader_kind units_reader = {
    .names = WORDS("failed_units", PREFIX),
    .schedule = READ_EVERY_TICK, /* To notice new names. It asks only at slow ticks. */
    .state_size = sizeof(struct units),
    .read = read_units,
    .stop = disconnect,
    .release = release_units,
};
