/* A push button on a GPIO line, debounced. A line that has no interrupt is polled, and may miss a
 * tap: a closure too short to settle, as from a vibration switch. */
#pragma once

#include "daemon/panel/bus/gpio.h"

struct button;
struct event_base;

/* For a button that is down from the start, the first call is for its release. */
typedef void moved_fn(void *context, bool down);

/* NULL if the line cannot be used. */
struct button *button_open(struct event_base *loop, const struct line *line, moved_fn *moved,
                           void *context, struct why *why);
void button_close(struct button *button);

/* At this instant, bouncing or not. False if the line cannot be read. */
bool button_is_down(const struct button *button);
