#include "daemon/status/manager.h"

#include <event2/event.h>
#include <poll.h>

#include "proto/base/alloc.h"

#define PATIENCE (5 * SECOND)
#define SERVICE "org.freedesktop.systemd1"
#define OBJECT "/org/freedesktop/systemd1"
#define INTERFACE SERVICE ".Manager"

void manager_disconnect(struct manager *manager)
{
    if (manager->event)
        event_free(manager->event);
    manager->event = NULL;
    sd_bus_close(manager->bus);
    manager->bus = sd_bus_unref(manager->bus);
    manager->reader->awaited = 0;
}

static void on_bus(UNUSED evutil_socket_t fd, short what, void *context)
{
    struct manager *manager = context;

    if (what == EV_TIMEOUT || !manager_process(manager))
        manager->lost(manager->reader);
    reader_announce(manager->reader);
}

bool manager_process(struct manager *manager)
{
    struct reader *reader = manager->reader;
    struct timeval patience = clock_timeval(PATIENCE);
    int r;

    do
        r = sd_bus_process(manager->bus, NULL);
    while (r > 0);
    int needs = r < 0 ? r : sd_bus_get_events(manager->bus);
    if (needs < 0)
        return false;

    if (manager->event)
        event_free(manager->event);
    manager->event = must(event_new(reader->commons->loop, sd_bus_get_fd(manager->bus),
                                    EV_READ | (needs & POLLOUT ? EV_WRITE : 0), on_bus, manager));
    return event_add(manager->event, reader->awaited ? &patience : NULL) == 0;
}

static bool begin_question(struct manager *manager)
{
    manager->reader->awaited++;
    return manager->bus || sd_bus_open_system(&manager->bus) >= 0;
}

bool manager_ask_property(struct manager *manager, const char *property,
                          sd_bus_message_handler_t handler, void *context)
{
    return begin_question(manager) &&
           sd_bus_call_method_async(manager->bus, NULL, SERVICE, OBJECT,
                                    "org.freedesktop.DBus.Properties", "Get", handler, context,
                                    "ss", INTERFACE, property) >= 0;
}

/* This follows an alias, such as sshd.service, and answers for a unit that is not loaded. One name
 * at a time, since a bad one would fail the whole call. */
bool manager_ask_unit(struct manager *manager, const char *unit, sd_bus_message_handler_t handler,
                      void *context)
{
    return begin_question(manager) &&
           sd_bus_call_method_async(manager->bus, NULL, SERVICE, OBJECT, INTERFACE,
                                    "ListUnitsByNames", handler, context, "as", 1, unit) >= 0;
}
