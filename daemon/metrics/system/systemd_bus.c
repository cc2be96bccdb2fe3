#include "daemon/metrics/system/systemd_bus.h"

#include <event2/event.h>
#include <poll.h>

#include "proto/base/alloc.h"
#include "proto/base/library.h"

#define LIBRARY "libsystemd.so.0"
#define PATIENCE (5 * SECOND)
#define SERVICE "org.freedesktop.systemd1"
#define OBJECT "/org/freedesktop/systemd1"
#define INTERFACE SERVICE ".Manager"

/* clang-format off */
#define FUNCTIONS(X) \
    X(sd_bus_call_method_async) X(sd_bus_close_unref) X(sd_bus_get_events) X(sd_bus_get_fd) \
    X(sd_bus_message_enter_container) X(sd_bus_message_is_method_error) X(sd_bus_message_read) \
    X(sd_bus_open_system) X(sd_bus_process)
/* clang-format on */

LIBRARY_DECLARE(FUNCTIONS);

void manager_disconnect(struct manager *manager)
{
    if (manager->event)
        event_free(manager->event);
    manager->event = NULL;
    if (manager->bus)
        lib.sd_bus_close_unref(manager->bus);
    manager->bus = NULL;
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
        r = lib.sd_bus_process(manager->bus, NULL);
    while (r > 0);
    int needs = r < 0 ? r : lib.sd_bus_get_events(manager->bus);
    if (needs < 0)
        return false;

    if (manager->event)
        event_free(manager->event);
    manager->event = must(event_new(reader->commons->loop, lib.sd_bus_get_fd(manager->bus),
                                    EV_READ | (needs & POLLOUT ? EV_WRITE : 0), on_bus, manager));
    return event_add(manager->event, reader->awaited ? &patience : NULL) == 0;
}

static bool begin_question(struct manager *manager)
{
    manager->reader->awaited++;
    return manager->bus || (library_load(LIBRARY, symbols, COUNT(symbols)) &&
                            lib.sd_bus_open_system(&manager->bus) >= 0);
}

bool manager_ask_property(struct manager *manager, const char *property,
                          sd_bus_message_handler_t handler, void *context)
{
    return begin_question(manager) &&
           lib.sd_bus_call_method_async(manager->bus, NULL, SERVICE, OBJECT,
                                        "org.freedesktop.DBus.Properties", "Get", handler, context,
                                        "ss", INTERFACE, property) >= 0;
}

/* This follows an alias, such as sshd.service, and answers for a unit that is not loaded. One name
 * at a time, since a bad one would fail the whole call. */
bool manager_ask_unit(struct manager *manager, const char *unit, sd_bus_message_handler_t handler,
                      void *context)
{
    return begin_question(manager) &&
           lib.sd_bus_call_method_async(manager->bus, NULL, SERVICE, OBJECT, INTERFACE,
                                        "ListUnitsByNames", handler, context, "as", 1, unit) >= 0;
}

bool manager_is_error(sd_bus_message *reply)
{
    return lib.sd_bus_message_is_method_error(reply, NULL);
}

bool manager_read_count(sd_bus_message *reply, uint32_t *count)
{
    return !manager_is_error(reply) && lib.sd_bus_message_read(reply, "v", "u", count) > 0;
}

void manager_read_unit(sd_bus_message *reply, const char **load, const char **state)
{
    if (!manager_is_error(reply) && lib.sd_bus_message_enter_container(reply, 'a', NULL) > 0 &&
        lib.sd_bus_message_enter_container(reply, 'r', NULL) > 0)
        lib.sd_bus_message_read(reply, "ssss", NULL, NULL, load, state);
}
