/* The number of failed units, asked of systemd over the system bus without ever waiting. */
#include <event2/event.h>
#include <math.h>
#include <poll.h>
#include <systemd/sd-bus.h>

#include "daemon/status/reader.h"
#include "proto/base/alloc.h"

#define PATIENCE (5 * SECOND)

struct units {
    sd_bus *bus; /* NULL while there is no connection. */
    struct event *event;
};

static void disconnect(struct reader *reader)
{
    struct units *units = reader->state;

    if (units->event)
        event_free(units->event);
    sd_bus_close(units->bus);
    sd_bus_unref(units->bus);
    *units = (struct units){0};
    reader->awaited = 0;
}

static void give_up(struct reader *reader)
{
    disconnect(reader);
    publish_number(reader, "failed_units", NAN);
}

static int on_reply(sd_bus_message *reply, void *context, UNUSED sd_bus_error *error)
{
    struct reader *reader = context;
    uint32_t failed;
    bool known = !sd_bus_message_is_method_error(reply, NULL) &&
                 sd_bus_message_read(reply, "v", "u", &failed) > 0;

    reader->awaited = 0;
    publish_number(reader, "failed_units", known ? (double)failed : NAN);
    return 1;
}

static void on_bus(evutil_socket_t fd, short what, void *context);

/* Does what can be done now, and waits for what the bus needs next. */
static bool process(struct reader *reader)
{
    struct units *units = reader->state;
    struct timeval patience = clock_timeval(PATIENCE);
    int r;

    do
        r = sd_bus_process(units->bus, NULL);
    while (r > 0);
    int needs = r < 0 ? r : sd_bus_get_events(units->bus);
    if (needs < 0)
        return false;

    if (units->event)
        event_free(units->event);
    units->event = must(event_new(reader->commons->loop, sd_bus_get_fd(units->bus),
                                  EV_READ | (needs & POLLOUT ? EV_WRITE : 0), on_bus, reader));
    return event_add(units->event, reader->awaited ? &patience : NULL) == 0;
}

static void on_bus(UNUSED evutil_socket_t fd, short what, void *context)
{
    struct reader *reader = context;

    if (what == EV_TIMEOUT || !process(reader))
        give_up(reader);
    reader_announce(reader);
}

static bool ask(struct reader *reader)
{
    struct units *units = reader->state;

    if (!units->bus && sd_bus_open_system(&units->bus) < 0)
        return false;
    reader->awaited = 1;
    return sd_bus_call_method_async(units->bus, NULL, "org.freedesktop.systemd1",
                                    "/org/freedesktop/systemd1", "org.freedesktop.DBus.Properties",
                                    "Get", on_reply, reader, "ss",
                                    "org.freedesktop.systemd1.Manager", "NFailedUnits") >= 0 &&
           process(reader);
}

static void read_units(struct reader *reader)
{
    struct units *units = reader->state;

    /* A request may end before the answer comes, and must not pass off an old figure. */
    if (!units->bus && reader->occasion == ON_REQUEST)
        publish_number(reader, "failed_units", NAN);
    if (!reader->awaited && !ask(reader))
        give_up(reader);
}

const struct reader_kind units_reader = {
    .names = NAMES("failed_units"),
    .pace = PACE_SLOW,
    .state_size = sizeof(struct units),
    .read = read_units,
    .stop = disconnect,
};
