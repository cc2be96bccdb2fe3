/* The signals that stop or reload a service, as events of its loop. */
#pragma once

#include <stdbool.h>

struct event_base;

/* From here on they wait for the loop. Returns a descriptor that is readable while one does. */
int signals_open(void);

/* Takes one. True for SIGHUP; any other ends the loop. */
bool signals_take_reload(int fd, struct event_base *loop);
