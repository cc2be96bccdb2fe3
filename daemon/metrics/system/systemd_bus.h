/* Questions to systemd over the system bus, without ever waiting. The first loads libsystemd. */
#pragma once

#include <systemd/sd-bus.h>

#include "daemon/metrics/reader.h"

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

/* For the handlers. The strings belong to the reply, and are left alone if it has none. */
bool manager_is_error(sd_bus_message *reply);
bool manager_read_count(sd_bus_message *reply, uint32_t *count);
void manager_read_unit(sd_bus_message *reply, const char **load, const char **state);

/* Due after asking: sends the questions, and listens for the answers. False on failure. */
bool manager_process(struct manager *manager);

void manager_disconnect(struct manager *manager);
