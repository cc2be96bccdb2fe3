/* An alert from the configuration: a value that stays wrong raises a screen. */
#pragma once

#include "daemon/layout/item_names.h"
#include "daemon/scene/scene.h"

enum rule_test { RULE_ABOVE, RULE_BELOW, RULE_IS, RULE_MISSING };

struct rule {
    char *name;
    char *source;
    enum rule_test test;
    bool negated;
    char *text;           /* For RULE_IS. */
    double limit, clear;  /* It clears once the value is no longer past `clear`. */
    enum measure measure; /* Of the limits. A text's own unit counts only if they have one. */
    usec_t delay;
    char *message; /* A format. */
    char *place;   /* Where it is in the configuration. */
    char *doubt;   /* A warning that the line may not mean what was intended, or NULL. */

    usec_t began;
    struct rule_state {
        bool raised;
        bool changing;         /* The value has been on the other side since `since`. */
        bool warned_no_number; /* The value is not a number, and a warning says so. */
        usec_t since;
    } state;
};

static inline bool rule_has_limit(const struct rule *rule)
{
    return rule->test == RULE_ABOVE || rule->test == RULE_BELOW;
}

static inline void rule_visit_names(const struct rule *rule, name_fn *visit, void *context)
{
    visit_format_and_name(rule->message, rule->source, visit, context);
}

/* As the configuration has it, such as "above" or "is not". */
const char *rule_test_name(const struct rule *rule);

/* Raises or removes the rule's screen, and sets `raised_now` if it raised it. Returns when to call
 * again even if no value changes. */
usec_t rule_check(struct rule *rule, struct scene *scene, usec_t now, bool *raised_now);

/* Lays the rule's screen out again, if it is there. */
void rule_redraw(const struct rule *rule, struct scene *scene, usec_t now);

/* For a rule that has left the configuration: removes its screen and its warning. */
void rule_remove(struct rule *rule, struct scene *scene, usec_t now);
