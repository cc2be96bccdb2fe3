/* Small helpers over libevent. */
#pragma once

#include <event2/event.h>

#include "proto/base/clock.h"

struct event_base *loop_new(void);

/* Adds the event with a timeout of `delay`, which repeats if the event is persistent. */
void timeout_set(struct event *event, usec_t delay);

/* `due` is a time on the monotonic clock. NEVER stops the timer. */
void timer_set(struct event *timer, usec_t due);

/* Takes over a new descriptor, and calls `ready` whenever it is readable. If `fd` is -1 the program
 * ends, as it does when memory runs out. */
struct event *watch_own(struct event_base *loop, int fd, event_callback_fn ready, void *context);

/* Closes the descriptor too. */
void unwatch_own(struct event *watch);
