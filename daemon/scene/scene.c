#include "daemon/scene/scene.h"

#include <stdlib.h>

#include "daemon/layout/item_names.h"
#include "daemon/layout/resolve.h"
#include "daemon/scene/picture.h"
#include "daemon/scene/turns.h"
#include "proto/base/alloc.h"

struct screen *scene_find(const struct scene *scene, const char *name, enum origin origin)
{
    struct screen *screen = scene->screens;

    while (screen && !(screen->origin == origin && streq(screen->name, name)))
        screen = screen->next;
    return screen;
}

struct screen *scene_find_any(const struct scene *scene, const char *name)
{
    struct screen *screen = NULL;

    for (enum origin origin = FROM_CLIENT; origin <= FROM_RULE && !screen; origin++)
        screen = scene_find(scene, name, origin);
    return screen;
}

struct screen *scene_find_held(const struct scene *scene, const void *holder)
{
    struct screen *screen = scene->screens;

    while (screen && screen->holder != holder)
        screen = screen->next;
    return screen;
}

/* The link that points to the screen; for NULL, the one at the end. */
static struct screen **link_to(struct scene *scene, const struct screen *screen)
{
    struct screen **link = &scene->screens;

    while (*link != screen)
        link = &(*link)->next;
    return link;
}

void scene_remove(struct scene *scene, struct screen *screen, usec_t now)
{
    picture_forget(screen);
    turns_leave(scene, screen);
    screen->absent = true;
    turns_update_front(scene, now);
    *link_to(scene, screen) = screen->next;
    scene->edits += screen->origin == FROM_CLIENT;
    scene->kept_edits += screen->kept;
    items_clear(&screen->items);
    free(screen->name);
    free(screen);
}

void scene_move_last(struct scene *scene, struct screen *screen)
{
    *link_to(scene, screen) = screen->next;
    screen->next = NULL;
    *link_to(scene, NULL) = screen;
}

void scene_remove_all(struct scene *scene, enum origin origin, usec_t now)
{
    for (struct screen *screen = scene->screens, *next; screen; screen = next) {
        next = screen->next;
        if (screen->origin == origin)
            scene_remove(scene, screen, now);
    }
}

void scene_clear(struct scene *scene)
{
    for (enum origin origin = FROM_CLIENT; origin <= FROM_RULE; origin++)
        scene_remove_all(scene, origin, 0);
    values_clear(&scene->facts.clients);
    values_clear(&scene->facts.metrics);
}

static int check_limits(const struct scene *scene, const struct screen *target,
                        const struct drawing *drawing, struct why *why)
{
    struct items sum =
        target && drawing->append ? items_predict(&target->items, &drawing->items) : drawing->items;
    size_t held = sum.weight;
    int screens = 1;
    int allowance = drawing->restored ? 2 : 1; /* Another release may have counted less for it. */

    for (const struct screen *screen = scene->screens; screen; screen = screen->next) {
        if (screen != target && screen->origin == FROM_CLIENT) {
            held += screen->items.weight;
            screens++;
        }
    }
    held = MAX(held, sum.weight + sum.cache_weight); /* Only one screen has caches at a time. */
    if (sum.qr_codes > LIMIT_QR_CODES)
        return why_set(why, -1, "a screen can have at most %d QR codes", LIMIT_QR_CODES);
    if (drawing->origin == FROM_CLIENT && screens > allowance * LIMIT_SCREENS)
        return why_set(why, -1, "there are %d screens already: remove one", LIMIT_SCREENS);
    if (drawing->origin == FROM_CLIENT && held / allowance > LIMIT_HELD)
        return why_set(
            why, -1,
            "the screens would take more than %d MiB of memory; remove a screen, or draw less",
            LIMIT_HELD >> 20);
    return 0;
}

void tag_collector_add(void *context, const char *name)
{
    const struct tag_collector *collector = context;

    *collector->tags |= collector->scene->tag(name);
}

static void register_item(const struct scene *scene, struct screen *screen, struct item *item,
                          usec_t started)
{
    item->owner.started = started;
    item_visit_names(item, tag_collector_add, &(struct tag_collector){scene, &screen->tags});
    item_visit_hidden_names(item, tag_collector_add,
                            &(struct tag_collector){scene, &screen->hidden_tags});
}

/* Whether item `i` of a drawing goes on where the one that it replaces was. */
static bool continues(const struct items *old, const struct items *new, size_t i)
{
    return i < MIN(old->count, new->count) &&
           (old->at[i] == new->at[i] || item_continues(old->at[i], new->at[i]));
}

static void take_items(struct scene *scene, struct screen *screen, struct drawing *drawing,
                       usec_t now)
{
    struct items *old = &screen->items, *new = &drawing->items;

    if (!drawing->append)
        screen->tags = screen->hidden_tags = 0;
    if (!drawing->append && !continues(old, new, 0))
        screen->sheet = 0;
    for (size_t i = 0; i < new->count; i++) {
        /* A script that redraws each second must not keep restarting its marquee. */
        bool goes_on = !drawing->append && continues(old, new, i);

        register_item(scene, screen, new->at[i], goes_on ? old->at[i]->owner.started : now);
    }
    if (drawing->append) {
        items_append(old, new, &scene->surface);
        return;
    }
    items_clear(old);
    *old = *new;
    *new = (struct items){0};
}

int scene_restore_item(struct scene *scene, struct screen *screen, struct item *item, usec_t now,
                       struct why *why)
{
    struct drawing drawing = {.append = true, .restored = true};

    items_put(&drawing.items, item);

    int r = check_limits(scene, screen, &drawing, why);
    if (r == 0) {
        register_item(scene, screen, item, now);
        items_put(&screen->items, item_share(item));
    }
    items_clear(&drawing.items);
    return r;
}

void scene_set_expiry(struct scene *scene, struct screen *screen, usec_t expires)
{
    screen->expires = expires;
    scene->first_expiry = MIN(scene->first_expiry, expires);
}

/* A screen that is one page is skipped while the page's condition is false. */
static bool is_absent(const struct scene *scene, const struct screen *screen)
{
    const struct items *items = &screen->items;

    return items->count == 1 && items->at[0]->type == ITEM_PAGE &&
           !item_is_shown(items->at[0], &scene->facts);
}

/* A drawing that extends a screen leaves it with its holder, unless it asks for something else. */
static void set_holder(struct screen *screen, const struct drawing *drawing, bool extends)
{
    bool stays =
        extends && !drawing->keep && (!drawing->holder || drawing->holder == screen->holder);

    screen->holder = stays ? screen->holder : drawing->holder;
    screen->takes_buttons = drawing->takes_buttons || (stays && screen->takes_buttons);
}

struct screen *scene_draw(struct scene *scene, struct drawing *drawing, usec_t now, struct why *why)
{
    struct screen *screen = scene_find(scene, drawing->screen, drawing->origin);
    bool is_new = !screen, extends = screen && (drawing->append || drawing->amends);
    enum priority priority = drawing->priority != UNSET ? (enum priority)drawing->priority
                             : extends                  ? screen->priority
                                                        : PRIORITY_NORMAL;

    if (check_limits(scene, screen, drawing, why) < 0)
        return NULL;
    if (is_new) {
        screen = *link_to(scene, NULL) = xcalloc(1, sizeof *screen);
        screen->name = xstrdup(drawing->screen);
    }
    take_items(scene, screen, drawing, now);
    screen->origin = drawing->origin;
    screen->ttl = drawing->ttl || drawing->keep || !extends ? drawing->ttl : screen->ttl;
    scene_set_expiry(scene, screen, clock_after(now, screen->ttl));
    scene->edits += screen->origin == FROM_CLIENT && !(screen->holder && drawing->holder);
    set_holder(screen, drawing, extends);
    scene->kept_edits += screen->kept || drawing->keep;
    screen->kept = drawing->keep;
    screen->absent = is_absent(scene, screen);
    screen->restored = drawing->restored;
    screen->only_on_request = drawing->only_on_request;

    if (screen->only_on_request) /* It takes no turns. */
        return screen;
    if (is_new || priority != screen->priority) {
        turns_leave(scene, screen);
        turns_join(scene, screen, priority, now);
    }
    return screen;
}

static void update_conditions(struct scene *scene, usec_t now)
{
    for (struct screen *screen = scene->screens; screen; screen = screen->next)
        screen->absent = is_absent(scene, screen);
    turns_update_front(scene, now);
}

usec_t scene_expire(struct scene *scene, usec_t now)
{
    scene->edits += values_expire(&scene->facts.clients, now);
    if (now >= scene->first_expiry) {
        scene->first_expiry = NEVER;
        for (struct screen *screen = scene->screens, *next; screen; screen = next) {
            next = screen->next;
            if (screen->expires <= now)
                scene_remove(scene, screen, now);
            else
                scene_set_expiry(scene, screen, screen->expires);
        }
    }
    update_conditions(scene, now);
    return MIN(scene->first_expiry, scene->facts.clients.first_expiry);
}

usec_t scene_render(struct scene *scene, struct canvas *canvas, usec_t now)
{
    usec_t changes = picture_draw(scene, canvas, now);
    usec_t moves = scene->front && scene->shift
                       ? picture_shift(scene, canvas, turns_are_rotating(scene), now)
                       : NEVER;

    changes = MIN(changes, wall_clock_due(scene->facts.clock));
    return MIN(MIN(changes, moves), scene_turn_ends(scene));
}

void scene_set_surface(struct scene *scene, struct surface surface)
{
    scene->surface = surface;
    for (struct screen *screen = scene->screens; screen; screen = screen->next) {
        screen->shift = (struct shift){0};
        screen->roam = (struct roam){0};
        for (size_t i = 0; i < screen->items.count; i++)
            item_drop_cache(screen->items.at[i]);
    }
}

unsigned scene_tags(const struct scene *scene, bool seen)
{
    unsigned tags = seen && scene->front ? scene->front->tags : 0;

    for (const struct screen *screen = scene->screens; screen; screen = screen->next)
        tags |= screen->hidden_tags;
    return tags;
}
