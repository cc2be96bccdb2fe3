/* An alert from the configuration: a value that stays past a limit raises a screen. */
#pragma once

#include "daemon/scene/scene.h"

struct rule {
    char *name;
    char *source;
    char *message; /* A format. */
    bool above;
    double limit, clear; /* It clears once the value is no longer past `clear`. */
    usec_t delay;

    struct rule_state {
        bool raised;
        bool turning; /* The value has been on the other side since `since`. */
        usec_t since;
    } state;
};

/* Raises or removes the rule's screen, and sets `raised_now` if it raised it. Returns when to call
 * again even if no value changes. */
usec_t rule_check(struct rule *rule, struct scene *scene, usec_t now, bool *raised_now);

/* These remove the rule's screen, or lay it out again, if it is there. */
void rule_withdraw(const struct rule *rule, struct scene *scene, usec_t now);
void rule_redraw(const struct rule *rule, struct scene *scene, usec_t now);
