#include "daemon/scene/rule.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/notice.h"
#include "daemon/layout/page.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

#define CLEAR_DELAY_LEAST (5 * SECOND) /* Even a rule with no delay must not flap. */
#define FIRST_READING SECOND           /* Every value is missing at first. */

const char *rule_test_name(const struct rule *rule)
{
    static const char *const names[][2] = {
        [RULE_ABOVE] = {"above"},
        [RULE_BELOW] = {"below"},
        [RULE_IS] = {"is", "is not"},
        [RULE_MISSING] = {"missing", "is not missing"},
    };

    return names[rule->test][rule->negated];
}

static bool is_past(const struct rule *rule, const struct value *value)
{
    double number = value_as(value, rule->measure ? rule->measure : MEASURE_DEGREES);
    double limit = rule->state.raised ? rule->clear : rule->limit;

    return rule->test == RULE_ABOVE ? number > limit : number < limit;
}

static bool holds(const struct rule *rule, const struct value *value)
{
    if (rule->test == RULE_MISSING)
        return !value != rule->negated;
    if (rule->test == RULE_IS)
        return value && value_equals(value, rule->text) != rule->negated;
    return value && is_past(rule, value);
}

/* `value` cannot be compared with a limit. NULL ends the warning. */
static void warn_of_no_number(struct rule *rule, const struct value *value)
{
    if (rule->state.warned_no_number == (value != NULL))
        return;
    rule->state.warned_no_number = value;

    char *topic = xasprintf("rule %s", rule->name);
    if (!value)
        notice_clear(topic);
    else if (value->read.ambiguous)
        notice_set(
            topic, "alert %s: %s is \"%.60s\", which could mean %g or %g, so the rule cannot fire",
            rule->name, rule->source, value->text, value->read.written, value->read.written / 1000);
    else
        notice_set(topic,
                   "alert %s: %s is \"%.*s\", which is not a number, so the rule cannot fire",
                   rule->name, rule->source, (int)utf8_prefix(value->text, 60), value->text);
    free(topic);
}

static char *screen_name(const struct rule *rule)
{
    return xasprintf("alert-%s", rule->name);
}

static struct screen *screen_of(const struct rule *rule, const struct scene *scene)
{
    char *name = screen_name(rule);
    struct screen *screen = scene_find(scene, name, FROM_RULE);

    free(name);
    return screen;
}

static void remove_alert(const struct rule *rule, struct scene *scene, usec_t now)
{
    struct screen *screen = screen_of(rule, scene);

    if (screen)
        scene_remove(scene, screen, now);
}

static void show_alert(const struct rule *rule, struct scene *scene, usec_t now)
{
    char *name = screen_name(rule);
    struct drawing drawing = {.screen = name, .priority = PRIORITY_ALERT, .origin = FROM_RULE};
    struct why why;

    items_put(&drawing.items, page_saying(rule->message, "warning"));
    scene_draw(scene, &drawing, now, &why);
    free(name);
}

void rule_redraw(const struct rule *rule, struct scene *scene, usec_t now)
{
    if (screen_of(rule, scene))
        show_alert(rule, scene, now);
}

void rule_remove(struct rule *rule, struct scene *scene, usec_t now)
{
    remove_alert(rule, scene, now);
    warn_of_no_number(rule, NULL);
}

static void log_change(const struct rule *rule)
{
    bool raised = rule->state.raised;
    struct buffer what = {0};

    if (rule_has_limit(rule))
        buffer_printf(&what, "%s %.15g", rule_test_name(rule), raised ? rule->limit : rule->clear);
    else
        buffer_printf(&what, "%s%s", rule->negated ? "not " : "",
                      rule->text ? rule->text : "missing");
    log_at(raised ? LOG_WARNING : LOG_INFO, "alert %s: %s is %s%s", rule->name, rule->source,
           raised ? "" : "no longer ", what.data);
    buffer_free(&what);
}

static usec_t change_is_due(const struct rule *rule)
{
    if (rule->state.raised)
        return rule->state.since + MAX(rule->delay, CLEAR_DELAY_LEAST);

    usec_t due = rule->state.since + rule->delay;
    return rule->test == RULE_MISSING && !rule->negated ? MAX(due, rule->began + FIRST_READING)
                                                        : due;
}

usec_t rule_check(struct rule *rule, struct scene *scene, usec_t now, bool *raised_now)
{
    const struct value *value = facts_find(&scene->facts, rule->source);

    warn_of_no_number(rule, rule_has_limit(rule) && value && isnan(value->number) ? value : NULL);
    if (holds(rule, value) == rule->state.raised) {
        rule->state.changing = false;
        return NEVER;
    }
    if (!rule->state.changing)
        rule->state.since = now;
    rule->state.changing = true;
    if (now < change_is_due(rule))
        return change_is_due(rule);

    rule->state.changing = false;
    rule->state.raised = !rule->state.raised;
    log_change(rule);
    (rule->state.raised ? show_alert : remove_alert)(rule, scene, now);
    *raised_now |= rule->state.raised;
    return NEVER;
}
