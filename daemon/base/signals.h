/* The signals that stop or reload a service, as events of its loop. */
#pragma once

#include <stdbool.h>

struct event_base;

/* Blocks them, so that they wait for the loop. Returns a descriptor that is readable while one
 * waits. */
int signals_open(void);

/* Takes one signal. Returns true for SIGHUP. Any other signal ends the loop. */
bool signals_take_reload(int fd, struct event_base *loop);
