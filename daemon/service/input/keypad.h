/* All the buttons of a panel: it gives each gesture to the question, or to the client whose screen
 * has taken the buttons, or else to its action. */
#pragma once

#include "daemon/service/display.h"

struct keypad;

struct press {
    const char *button;
    enum gesture gesture;
    enum action action; /* As it was taken. Only ACTION_RUN makes oledd-agent run a command. */
    const struct screen *app; /* Unless NULL, the press is only for the holder of this screen. */
};

/* Borrows the display's configuration. A line that cannot be used is only a warning. `pressed` is
 * called before the display is updated. */
struct keypad *keypad_open(struct event_base *loop, struct display *display,
                           void (*pressed)(void *context, const struct press *press),
                           void *context);

/* Gestures under way are forgotten. Accepts NULL. */
void keypad_close(struct keypad *keypad);

/* The name of a button, or NULL after the last. Accepts NULL. */
const char *keypad_name(const struct keypad *keypad, size_t index);

/* A simulated panel keeps the buttons whose lines cannot be used, and has at least one. */
static inline bool keypad_is_simulated(const struct display *display)
{
    return display->config->panel.port.bus.kind == BUS_SIM;
}

/* Acts as a whole gesture of that button does, but never causes ACTION_RUN. Returns true if a real
 * gesture would have. */
bool keypad_simulate(struct keypad *keypad, size_t index, enum gesture gesture, usec_t now);
