/* An alert from the configuration: a value that stays wrong raises a screen. */
#pragma once

#include "daemon/scene/scene.h"

/* One value that the rule is true for, or was until lately. */
struct rule_case {
    char name[LIMIT_NAME + 1]; /* Which value matched the pattern. Empty if there is no pattern. */
    bool raised;
    bool changing; /* The value has been on the other side since `since`. */
    usec_t since;
};

struct rule {
    char *name;
    struct condition condition;
    struct limit clear; /* Once it is raised, this takes the place of the condition's limit. */
    usec_t delay;
    char *message; /* A format. */
    char *place;   /* Where it is in the configuration. */
    char *doubt;   /* A warning that the line may not mean what was intended, or NULL. */
    char *pattern; /* The first name with a star in the condition's subject, or NULL. */

    usec_t began;
    struct rule_state {
        struct rule_case *cases;
        size_t count;
        bool warned_unclear; /* A value cannot be compared clearly, and a warning says so. */
    } state;
};

/* Frees what it points to. */
void rule_clear(struct rule *rule);

/* Whether it has been true for long enough, even if its alert was then dismissed. */
bool rule_is_raised(const struct rule *rule);

/* The names in its condition and its message. They may be patterns. */
void rule_visit_names(const struct rule *rule, name_fn *visit, void *context);

/* Only the names without which it cannot fire. */
void rule_visit_needed_names(const struct rule *rule, name_fn *visit, void *context);

/* Raises or removes the rule's screen, and sets `raised_now` if it raised it. Returns when to call
 * again even if no value changes. */
usec_t rule_check(struct rule *rule, struct scene *scene, usec_t now, bool *raised_now);

/* Lays the rule's screen out again, if it is there. */
void rule_redraw(const struct rule *rule, struct scene *scene, usec_t now);

/* For a rule that has left the configuration: removes its screen and its warning. */
void rule_remove(struct rule *rule, struct scene *scene, usec_t now);
