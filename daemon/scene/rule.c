#include "daemon/scene/rule.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/render/icons.h"
#include "proto/base/alloc.h"

#define CALM_LEAST (5 * SECOND) /* Even a rule with no delay must not flap. */

static bool is_past(const struct rule *rule, const struct facts *facts)
{
    const struct value *value = facts_find(facts, rule->source);
    double limit = rule->state.raised ? rule->clear : rule->limit;

    if (!value || value->kind != VALUE_NUMBER)
        return false;
    return rule->above ? value->number > limit : value->number < limit;
}

static struct item *warning_sign(int x, int y)
{
    struct item *icon = item_new(ITEM_ICON);

    while (!streq(icon_names[icon->icon], "warning"))
        icon->icon++;
    icon->x = x;
    icon->y = y;
    icon->scale = 2;
    return icon;
}

/* The sign stands beside the message on a low panel, above it on a high one, and goes on a tiny. */
static void compose(struct items *items, const struct rule *rule, const struct surface *surface)
{
    struct item *text = item_new(ITEM_TEXT);

    text->format = xstrdup(rule->message);
    text->overflow = OVERFLOW_FIT;
    text->align = text->valign = ALIGN_MIDDLE;
    text->margin = 1;
    if (surface->height >= 48 && surface->width >= 32) {
        items_add(items, warning_sign(surface->width / 2 - 8, 0), surface);
        text->y = 17;
    } else if (surface->width >= 96 && surface->height >= 32) {
        items_add(items, warning_sign(2, surface->height / 2 - 8), surface);
        text->x = 20;
    }
    items_add(items, text, surface);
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

void rule_withdraw(const struct rule *rule, struct scene *scene, usec_t now)
{
    struct screen *screen = screen_of(rule, scene);

    if (screen)
        scene_remove(scene, screen, now);
}

static void put_up(const struct rule *rule, struct scene *scene, usec_t now)
{
    char *name = screen_name(rule);
    struct drawing drawing = {.screen = name, .priority = PRIORITY_ALERT, .origin = FROM_RULE};
    struct why why;

    compose(&drawing.items, rule, &scene->surface);
    scene_draw(scene, &drawing, now, &why);
    free(name);
}

void rule_redraw(const struct rule *rule, struct scene *scene, usec_t now)
{
    if (screen_of(rule, scene))
        put_up(rule, scene, now);
}

static void turn(struct rule *rule, struct scene *scene, usec_t now)
{
    const char *side = rule->above ? "above" : "below";

    rule->state = (struct rule_state){.raised = !rule->state.raised};
    if (rule->state.raised) {
        log_warning("alert %s: %s is %s %g", rule->name, rule->source, side, rule->limit);
        put_up(rule, scene, now);
    } else {
        log_info("alert %s: %s is no longer %s %g", rule->name, rule->source, side, rule->clear);
        rule_withdraw(rule, scene, now);
    }
}

usec_t rule_check(struct rule *rule, struct scene *scene, usec_t now, bool *raised_now)
{
    if (is_past(rule, &scene->facts) == rule->state.raised) {
        rule->state.turning = false;
        return NEVER;
    }
    if (!rule->state.turning)
        rule->state.since = now;
    rule->state.turning = true;

    usec_t due =
        rule->state.since + (rule->state.raised ? MAX(rule->delay, CALM_LEAST) : rule->delay);
    if (now < due)
        return due;
    turn(rule, scene, now);
    *raised_now |= rule->state.raised;
    return NEVER;
}
