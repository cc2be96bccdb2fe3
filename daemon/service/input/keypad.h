/* All the buttons of a panel: it gives each gesture to the question, or else to its action. */
#pragma once

#include "daemon/service/display.h"

struct keypad;

struct press {
    const char *button;
    enum gesture gesture;
    enum action action; /* As it was taken. Only ACTION_RUN makes oledd-agent run a command. */
};

/* Borrows the display's configuration. A line that cannot be used is only a warning. `pressed` is
 * called before the display is updated. */
struct keypad *keypad_open(struct event_base *loop, struct display *display,
                           void (*pressed)(void *context, const struct press *press),
                           void *context);

/* Gestures under way are forgotten. Accepts NULL. */
void keypad_close(struct keypad *keypad);
