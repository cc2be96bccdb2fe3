/* Small helpers over libevent. */
#pragma once

#include <event2/event.h>

#include "proto/base/clock.h"

struct event_base *loop_new(void);

/* Adds the event, to time out after `delay`; again and again if it is persistent. */
void timeout_set(struct event *event, usec_t delay);

/* For a moment on the monotonic clock; NEVER stops the timer. */
void timer_set(struct event *timer, usec_t due);

/* Takes a descriptor that was just made, and calls back whenever it is readable. The program ends
 * if it is -1, as when memory runs out. */
struct event *watch_own(struct event_base *loop, int fd, event_callback_fn ready, void *context);

/* Closes the descriptor too. */
void unwatch_own(struct event *watch);
