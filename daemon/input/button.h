/* A push button on a GPIO line, debounced. */
#pragma once

#include "daemon/bus/gpio.h"

struct button;
struct event_base;

/* A short press is told when it ends, and a long one as soon as it is long. */
typedef void pressed_fn(void *context, bool is_long);

/* NULL if there is no such wire, or after a warning that it cannot be used. */
struct button *button_open(struct event_base *loop, const struct line *line, pressed_fn *pressed,
                           void *context);
void button_close(struct button *button);
