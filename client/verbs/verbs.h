/* One table of verbs drives dispatch, checking, --help and completion. */
#pragma once

#include "client/session/client.h"

enum { MANY = 1 << 30 };

struct verb {
    const char *name;
    int (*run)(struct client *client); /* Returns the exit status. */
    const char *operands;              /* As --help shows them. */
    int min_operands, max_operands;
    uint64_t options; /* Besides OPTIONS_GENERAL. */
    const char *help;
    const char *example;
    const char *const *choices; /* If set, the only operands allowed. Ends with NULL. */
    const char *heading;        /* Starts a section of --help. */
};

extern const struct verb verbs[]; /* Ends with a NULL name. */

/* NULL if there is none of that name. */
const struct verb *verb_find(const char *name);

/* The same, but prints an error if there is none. */
const struct verb *verb_require(const char *name);

/* Checks the operands and options against the verb's row. Returns an exit status. */
int verb_check(const struct verb *verb, const struct command_line *line);

/* Prints help on a verb, or on the whole program if it is NULL. */
void help_print(const struct verb *verb);

int verb_alert(struct client *client);
int verb_ask(struct client *client);
int verb_simple(struct client *client);
int verb_brightness(struct client *client);
int verb_clear(struct client *client);
int verb_events(struct client *client);
int verb_status(struct client *client);
int verb_status_or_info(struct client *client);
int verb_help(struct client *client);
int verb_image(struct client *client);
int verb_invert(struct client *client);
int verb_list(struct client *client);
int verb_log(struct client *client);
int verb_page(struct client *client);
int verb_picture(struct client *client);
int verb_power(struct client *client);
int verb_press(struct client *client);
int verb_preview(struct client *client);
int verb_progress(struct client *client);
int verb_qr(struct client *client);
int verb_screenshot(struct client *client);
int verb_send(struct client *client);
int verb_set(struct client *client);
int verb_show(struct client *client);
int verb_test(struct client *client);
int verb_text(struct client *client);
int verb_values(struct client *client);
int verb_watch(struct client *client);
int verb_wear(struct client *client);

extern const char *const test_patterns[];
