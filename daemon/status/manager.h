/* Questions to systemd over the system bus, without ever waiting. */
#pragma once

#include <systemd/sd-bus.h>

#include "daemon/status/reader.h"

/* Each question counts among the answers that the reader awaits. */
struct manager {
    struct reader *reader;
    void (*lost)(struct reader *reader); /* The connection has failed, and no answer will come. */
    sd_bus *bus;                         /* NULL while there is no connection. */
    struct event *event;
};

/* These two connect if need be, and return false if they cannot ask. The handler gets the answer or
 * an error, and must count it off. */
bool manager_ask_property(struct manager *manager, const char *property,
                          sd_bus_message_handler_t handler, void *context);
bool manager_ask_unit(struct manager *manager, const char *unit, sd_bus_message_handler_t handler,
                      void *context);

/* Due after asking: sends the questions, and listens for the answers. False on failure. */
bool manager_process(struct manager *manager);

void manager_disconnect(struct manager *manager);
