#include "daemon/scene/rule.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/notice.h"
#include "daemon/layout/members.h"
#include "daemon/layout/page.h"
#include "daemon/values/condition_text.h"
#include "proto/base/alloc.h"

#define CLEAR_DELAY_LEAST (5 * SECOND) /* Even a rule with no delay must not flap. */
#define FIRST_READING SECOND           /* Every value is missing at first. */

void rule_clear(struct rule *rule)
{
    void *owned[] = {rule->name,    rule->message,          rule->place,      rule->doubt,
                     rule->pattern, rule->clear.expression, rule->state.cases};

    for (size_t i = 0; i < COUNT(owned); i++)
        free(owned[i]);
    condition_clear(&rule->condition);
}

bool rule_is_raised(const struct rule *rule)
{
    for (size_t i = 0; i < rule->state.count; i++)
        if (rule->state.cases[i].raised)
            return true;
    return false;
}

struct rule_visitor {
    name_fn *visit;
    void *context;
};

/* "*" and "*_label" mean the value that matched, and are not patterns of their own. */
static void skip_member(void *context, const char *name)
{
    const struct rule_visitor *visitor = context;

    if (!member_is_meant(name))
        visitor->visit(visitor->context, name);
}

static bool waits_for_loss(const struct rule *rule)
{
    return rule->condition.test == TEST_MISSING && !rule->condition.negated;
}

void rule_visit_needed_names(const struct rule *rule, name_fn *visit, void *context)
{
    if (!waits_for_loss(rule))
        condition_visit_names(&rule->condition, visit, context);
}

void rule_visit_names(const struct rule *rule, name_fn *visit, void *context)
{
    condition_visit_names(&rule->condition, visit, context);
    if (rule->clear.expression)
        expression_visit_names(rule->clear.expression, visit, context);
    format_visit_names(rule->message, skip_member, &(struct rule_visitor){visit, context});
}

/* `value` cannot be compared with a limit. NULL ends the warning. */
static void warn_of_unclear_value(struct rule *rule, const struct value *value)
{
    if (rule->state.warned_unclear == (value != NULL))
        return;
    rule->state.warned_unclear = value;

    char *topic = xasprintf("rule %s", rule->name);
    char *reason = value && isnan(value->number) ? value_why_no_number(value) : NULL;
    if (value && !isnan(value->number))
        notice_set(topic,
                   "alert %s: only one of %s and its limit has a unit, so %s is ignored and the "
                   "numbers are compared as written; give both a unit, or neither",
                   rule->name, value->name,
                   value->read.prefix ? value->read.metric_unit
                                      : rule->condition.limit.number.metric_unit);
    else if (value)
        notice_set(topic, "alert %s: %s, so the rule cannot fire", rule->name, reason);
    else
        notice_clear(topic);
    free(reason);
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

/* A line for each value that is wrong, unless the message is the same for all. */
static char *message_of(const struct rule *rule, const struct facts *facts)
{
    struct buffer lines = {0};

    for (size_t i = 0; rule->pattern && i < rule->state.count; i++) {
        struct member member = {rule->state.cases[i].name, rule->pattern, .is_of_rule = true};
        char *line = member_in_format(rule->message, &member, facts);

        if (rule->state.cases[i].raised && !streq(line, buffer_text(&lines)))
            buffer_printf(&lines, "%s%s", lines.length ? "\n" : "", line);
        free(line);
    }
    return rule->pattern ? buffer_take(&lines) : xstrdup(rule->message);
}

static void show_alert(const struct rule *rule, struct scene *scene, usec_t now)
{
    char *name = screen_name(rule), *message = message_of(rule, &scene->facts);
    struct drawing drawing = {.screen = name, .priority = PRIORITY_ALERT, .origin = FROM_RULE};
    struct why why;

    items_put(&drawing.items, page_saying(message, "warning"));
    scene_draw(scene, &drawing, now, &why);
    free(message);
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
    warn_of_unclear_value(rule, NULL);
}

/* One pass over the values of a rule. */
struct rule_pass {
    struct rule *rule;
    const struct facts *facts;
    bool has_match;
    const struct value *unclear; /* The first that is needed as a number, and is none or unclear. */
};

/* The condition for one case. Follow it with end_condition. */
static struct condition condition_for(const struct rule *rule, const struct rule_case *each)
{
    struct condition condition = rule->condition;

    if (each->raised && test_has_order(condition.test))
        condition.limit = rule->clear;
    if (!rule->pattern)
        return condition;
    return member_in_condition(&condition, &(struct member){each->name, rule->pattern, true});
}

static void end_condition(const struct rule *rule, struct condition *condition)
{
    if (rule->pattern)
        condition_clear(condition);
}

static void note_no_number(void *context, const char *name)
{
    struct rule_pass *pass = context;
    const struct value *value = facts_find(pass->facts, name);

    if (value && isnan(value->number) && !pass->unclear)
        pass->unclear = value;
}

/* If only one side has a metric unit, its prefix is ignored. That may not be what was meant. */
static void note_prefix(struct rule_pass *pass, const struct condition *condition)
{
    const struct value *value = facts_find(pass->facts, condition->subject);
    double own = value ? value->read.prefix : 0, limits = condition->limit.number.prefix;

    if (value && !condition->limit.expression && !pass->unclear && !own != !limits &&
        own + limits != 1)
        pass->unclear = value;
}

/* The pattern itself is the case for "no value matches", which only "missing" is true for. */
static bool holds(struct rule_pass *pass, const struct rule_case *each)
{
    const struct rule *rule = pass->rule;
    struct condition condition = condition_for(rule, each);
    bool result = condition_holds(&condition, pass->facts);

    if (!result && (test_has_order(condition.test) || strchr(condition.subject, ' ')))
        condition_visit_names(&condition, note_no_number, pass);
    if (test_has_order(condition.test))
        note_prefix(pass, &condition);
    end_condition(rule, &condition);
    if (rule->pattern && streq(each->name, rule->pattern) && pass->has_match)
        return result && facts_find(pass->facts, rule->pattern);
    return result;
}

/* To notice that a value has gone, a rule must remember it while it is there. */
static void add_case(struct rule_pass *pass, const char *name)
{
    struct rule_state *state = &pass->rule->state;
    struct rule_case added = {0};

    for (size_t i = 0; i < state->count; i++)
        if (streq(state->cases[i].name, name))
            return;
    snprintf(added.name, sizeof added.name, "%s", name);
    if (state->count == MEMBERS_MOST || !(waits_for_loss(pass->rule) || holds(pass, &added)))
        return;
    state->cases = xrealloc(state->cases, state->count + 1, sizeof added);
    state->cases[state->count++] = added;
}

static void add_match(void *pass, const char *name)
{
    ((struct rule_pass *)pass)->has_match = true;
    add_case(pass, name);
}

/* Call it just before the case changes over. */
static void log_change(const struct rule *rule, const struct rule_case *each)
{
    struct condition condition = condition_for(rule, each);
    struct buffer text = {0};

    condition_print_subject(&condition, &text);
    buffer_add_text(&text, each->raised ? " is no longer " : " is ");
    if (test_has_order(condition.test)) {
        buffer_printf(&text, "%s ", condition_test_name(&condition));
        limit_print(&condition.limit, &text);
    } else {
        buffer_add_text(&text, condition.negated ? "not " : "");
        if (condition.limit.expression)
            limit_print(&condition.limit, &text);
        else
            buffer_add_text(&text, condition.limit.text ? condition.limit.text : "missing");
    }
    log_at(each->raised ? LOG_INFO : LOG_WARNING, "alert %s: %s", rule->name, text.data);
    buffer_free(&text);
    end_condition(rule, &condition);
}

/* When the case changes over, if its value stays as it is. */
static usec_t change_is_due(struct rule_pass *pass, struct rule_case *each, usec_t now)
{
    const struct rule *rule = pass->rule;

    each->since = each->changing ? each->since : now;
    each->changing = holds(pass, each) != each->raised;
    if (!each->changing)
        return NEVER;
    if (each->raised)
        return each->since + MAX(rule->delay, CLEAR_DELAY_LEAST);
    return MAX(each->since + rule->delay, waits_for_loss(rule) ? rule->began + FIRST_READING : 0);
}

static void drop_quiet_cases(struct rule *rule)
{
    struct rule_state *state = &rule->state;
    size_t kept = 0;

    for (size_t i = 0; i < state->count; i++)
        if (state->cases[i].raised || state->cases[i].changing || waits_for_loss(rule))
            state->cases[kept++] = state->cases[i];
    state->count = kept;
}

usec_t rule_check(struct rule *rule, struct scene *scene, usec_t now, bool *raised_now)
{
    struct rule_pass pass = {rule, &scene->facts};
    bool raised = false, cleared = false;
    usec_t next = NEVER;

    if (rule->pattern)
        facts_match(pass.facts, rule->pattern, "", add_match, &pass);
    if (!pass.has_match)
        add_case(&pass, rule->pattern ? rule->pattern : "");
    for (size_t i = 0; i < rule->state.count; i++) {
        struct rule_case *each = &rule->state.cases[i];
        usec_t due = change_is_due(&pass, each, now);

        next = due > now ? MIN(next, due) : next;
        if (due > now)
            continue;
        log_change(rule, each);
        each->changing = false;
        each->raised = !each->raised;
        *(each->raised ? &raised : &cleared) = true;
    }
    drop_quiet_cases(rule);
    warn_of_unclear_value(rule, pass.unclear);
    if (raised)
        show_alert(rule, scene, now);
    else if (cleared)
        (rule_is_raised(rule) ? rule_redraw : remove_alert)(rule, scene, now);
    *raised_now |= raised;
    return next;
}
