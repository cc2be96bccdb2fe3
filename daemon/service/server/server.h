/* Accepts clients, and turns the display's news into events for those that subscribed. */
#pragma once

#include "daemon/service/input/keypad.h"

struct server;

/* Borrows the listening descriptor. `before_replies` is called before any go out. */
struct server *server_new(struct event_base *loop, int listener, struct display *display,
                          void (*before_replies)(void *context), void *context);
void server_free(struct server *server);

void server_announce(struct server *server, enum news news);
void server_announce_button(struct server *server, const struct press *press);

/* Stops accepting, and runs the loop for a moment if requests are under way. `accept_waiting` also
 * serves the clients that are not accepted yet. Use it if the socket goes with this process. */
void server_drain(struct server *server, bool accept_waiting);
