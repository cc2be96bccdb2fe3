#include "daemon/scene/director.h"

static struct rule *find_same_rule(const struct rule *old, struct rule *rules, size_t count)
{
    for (struct rule *rule = rules; rule < rules + count; rule++)
        if (streq(rule->name, old->name) &&
            streq(rule->condition.subject, old->condition.subject) &&
            streq(rule->message, old->message) && rule->condition.test == old->condition.test &&
            rule->condition.negated == old->condition.negated)
            return rule;
    return NULL;
}

void director_set_rules(struct director *director, struct rule *rules, size_t count, usec_t now)
{
    for (size_t i = 0; i < director->rule_count; i++) {
        struct rule *old = &director->rules[i];
        struct rule *same = find_same_rule(old, rules, count);

        if (same) {
            same->state = old->state;
            old->state = (struct rule_state){0};
            rule_redraw(same, &director->scene, now); /* The panel's size may have changed. */
        } else {
            rule_remove(old, &director->scene, now);
        }
    }
    director->rules = rules;
    director->rule_count = count;
    director->rule_tags = care_tracks_idling(&director->care) ? director->scene.tag("ip") : 0;
    for (size_t i = 0; i < count; i++) {
        rules[i].began = now;
        rule_visit_names(&rules[i], tag_collector_add,
                         &(struct tag_collector){&director->scene, &director->rule_tags});
    }
}

void director_set_brightness(struct director *director, int brightness, bool keep)
{
    director->scene.kept_edits += director->keeps_brightness || keep;
    director->keeps_brightness = keep;
    director->brightness = brightness;
}

void director_set_invert(struct director *director, bool invert, bool keep)
{
    director->scene.kept_edits += director->keeps_invert || keep;
    director->keeps_invert = keep;
    director->invert = invert;
}

void director_set_power(struct director *director, enum power power, bool keep)
{
    director->scene.kept_edits += director->keeps_power || keep;
    director->keeps_power = keep;
    director->power = power;
}

struct screen *director_draw(struct director *director, struct drawing *drawing, bool wake,
                             usec_t now, struct why *why)
{
    bool is_new = !scene_find(&director->scene, drawing->screen, drawing->origin);
    struct screen *screen = scene_draw(&director->scene, drawing, now, why);

    if (screen && (wake || screen->priority == PRIORITY_ALERT))
        care_note_call(&director->care, now);
    else if (screen && is_new)
        care_note_activity(&director->care, now);
    return screen;
}

/* A new address counts as activity, so a panel that fell asleep before DHCP answered shows it. */
static void watch_address(struct director *director, usec_t now)
{
    const struct facts *facts = &director->scene.facts;
    const struct value *ip = facts_find(facts, "ip");
    const char *address = ip && ip->text ? ip->text : "";

    if (!director->has_read_address && !ip && !values_find(&facts->metrics, "ip"))
        return;
    if (director->has_read_address && strncmp(address, director->address, ADDRESS_MOST) != 0)
        care_note_activity(&director->care, now);
    director->has_read_address = true;
    strncpy(director->address, address, ADDRESS_MOST);
}

usec_t director_advance(struct director *director, usec_t now, usec_t wall)
{
    wall_clock_set(&director->clock, now, wall);
    director->scene.facts.clock = &director->clock;

    usec_t next = scene_expire(&director->scene, now);
    bool raised = false;

    for (size_t i = 0; i < director->rule_count; i++) {
        usec_t due = rule_check(&director->rules[i], &director->scene, now, &raised);

        next = MIN(next, due);
    }
    if (raised)
        care_note_call(&director->care, now);
    watch_address(director, now);
    director->care.alert_stands = director->scene.turn[PRIORITY_ALERT];

    /* A glance starts at the first page. Being woken does not, as somebody may have asked for a
     * page. */
    bool is_glance = now - director->care.active_at >= director->care.config.glance_every;
    bool awaited_glance = director->verdict.cause == CARE_GLANCE;
    director->verdict = care_decide(&director->care, director->brightness, now, wall);
    if (awaited_glance && !director->verdict.asleep && is_glance)
        scene_rewind(&director->scene, now);
    scene_rotate(&director->scene, now);
    return MIN(MIN(next, director->verdict.until), wall_clock_due(&director->clock));
}
