/* [buttons]: each one's line, and what its gestures do. A later line with the same name replaces
 * a button, and "off" removes it. */
#pragma once

#include "daemon/config/phrase.h"
#include "daemon/panel/bus/gpio.h"

#define USUAL_HOLD SECOND

enum { BUTTONS_MOST = 16 };

enum gesture { GESTURE_PRESS, GESTURE_DOUBLE, GESTURE_HOLD, GESTURES };

/* The names in the configuration. Events use press_names. */
extern const char *const gesture_names[GESTURES];

enum action {
    ACTION_UNBOUND,
    ACTION_NEXT,
    ACTION_PREVIOUS,
    ACTION_SHOW,
    ACTION_DISMISS,
    ACTION_SLEEP,
    ACTION_BRIGHTER,
    ACTION_DIMMER,
    ACTION_NONE,
    ACTION_RUN,
    ACTION_ONWARD, /* Dismiss or else next: the press of a button that names no gesture. */
};

extern const char *const action_names[]; /* From ACTION_NEXT to ACTION_RUN. */

struct binding {
    enum action action;
    char *page;
    struct command_setting command;
};

struct button_setting {
    char *name, *place;
    struct line line; /* Without a name if the button is off. */
    struct binding on[GESTURES];
    usec_t hold;
    bool is_from_product;
};

/* A zeroed struct is empty. */
struct button_settings {
    struct button_setting *at;
    size_t count;
};

/* A button that names no gesture, such as the one under [gpio]. It owns nothing. */
struct button_setting button_setting_plain(const struct line *line);

/* Changes `text`, and returns 0 or -1. */
int button_settings_set(struct button_settings *buttons, const char *name, char *text,
                        const char *place, struct why *why);

/* The same for a product's button. The user's button of that name overrides it, whichever comes
 * first. So does any other use of its line. */
int button_settings_offer(struct button_settings *buttons, const char *name, char *text,
                          const char *place, struct why *why);

/* Call it after reading all buttons. It drops those that are off, and a product's whose line is in
 * use. Any other line that is used twice is an error. `user_of` returns the name of the setting
 * outside this section that uses a line, or NULL. */
int button_settings_settle(struct button_settings *buttons,
                           const char *(*user_of)(const void *context, const struct line *line),
                           const void *context, struct why *why);

struct button_setting *button_settings_find(const struct button_settings *buttons,
                                            const char *name);

/* Adds what follows "NAME = " in a configuration file. */
void button_setting_print(const struct button_setting *button, struct buffer *out);
void button_settings_print(const struct button_settings *buttons, struct buffer *out);
void button_settings_free(struct button_settings *buttons);
