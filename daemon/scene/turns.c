/* Which screen is in front, and when that changes. */
#include "daemon/scene/turns.h"

#define VISIT (10 * SECOND) /* How long a guest stays if there is no dwell. */

enum { GLIMPSE = 20 }; /* A screen that comes back stays for at least this part of a dwell. */

static bool takes_part(const struct screen *screen, enum priority priority)
{
    return screen->priority == priority && !screen->absent && !screen->on_call;
}

/* The nearest of a class after `from`, or before it if `way` is negative. From NULL, that is the
 * first or the last. */
static struct screen *neighbour(const struct scene *scene, enum priority priority,
                                const struct screen *from, int way)
{
    struct screen *found = NULL;

    if (way > 0) {
        found = from ? from->next : scene->screens;
        while (found && !takes_part(found, priority))
            found = found->next;
        return found;
    }
    for (struct screen *screen = scene->screens; screen != from; screen = screen->next)
        found = takes_part(screen, priority) ? screen : found;
    return found;
}

/* The same within its own class, going round; itself if it is alone. */
static struct screen *around(const struct scene *scene, const struct screen *screen, int way)
{
    struct screen *other = neighbour(scene, screen->priority, screen, way);

    other = other ? other : neighbour(scene, screen->priority, NULL, way);
    return other ? other : (struct screen *)screen;
}

static bool has_guest(const struct scene *scene)
{
    return scene->guest && scene->guest == scene->front;
}

bool turns_go_round(const struct scene *scene)
{
    const struct screen *front = scene->front;

    return scene->dwell && front && (front->sheets > 1 || around(scene, front, 1) != front);
}

static struct screen *turn_of(struct scene *scene, enum priority priority)
{
    struct screen **turn = &scene->turn[priority];

    if (*turn && (*turn)->absent)
        *turn = around(scene, *turn, 1);
    return *turn && !(*turn)->absent ? *turn : NULL;
}

/* `front` is what would show without the guest. */
static bool may_visit(const struct screen *guest, const struct screen *front)
{
    enum priority priority = front ? front->priority : PRIORITY_BACKGROUND;

    return !guest->absent &&
           (guest->on_call ? priority != PRIORITY_ALERT : priority == PRIORITY_NORMAL);
}

void turns_settle(struct scene *scene, usec_t now)
{
    struct screen *front = NULL;

    for (int priority = PRIORITIES - 1; priority >= 0 && !front; priority--)
        front = turn_of(scene, priority);
    if (scene->guest && !may_visit(scene->guest, front))
        scene->guest = NULL;
    front = scene->guest ? scene->guest : front;
    if (front == scene->front)
        return;
    if (turns_go_round(scene))
        scene->front->spent += now - scene->front_since;
    scene->front = front;
    scene->front_since = now;
    scene->front_hold = 0;
}

static void begin_turn(struct screen *screen)
{
    screen->beneath = NULL;
    screen->spent = 0;
    screen->sheet = 0;
    screen->visits++;
}

void scene_show(struct scene *scene, struct screen *screen, usec_t now)
{
    if (screen->absent && scene->turn[screen->priority]) { /* It would only pass the turn on. */
        turns_settle(scene, now);
        return;
    }
    if (screen->priority == PRIORITY_NORMAL)
        scene->guest = NULL;
    if (!screen->on_call)
        scene->turn[screen->priority] = screen;
    turns_settle(scene, now);
    begin_turn(screen);
    if (screen == scene->front)
        scene->front_since = now;
}

void scene_bring(struct scene *scene, struct screen *screen, usec_t now)
{
    if (screen->priority == PRIORITY_BACKGROUND && !screen->absent)
        scene->guest = screen;
    scene_show(scene, screen, now);
}

void scene_rewind(struct scene *scene, usec_t now)
{
    struct screen *first = neighbour(scene, PRIORITY_BACKGROUND, NULL, 1);

    for (struct screen *page = first; page; page = neighbour(scene, PRIORITY_BACKGROUND, page, 1)) {
        if (page->origin == FROM_PAGE) {
            first = page;
            break;
        }
    }
    if (first)
        scene_show(scene, first, now);
}

static bool turn_sheet(struct scene *scene, int way, usec_t now)
{
    struct screen *front = scene->front;

    scene_lay_out(scene, front);
    if (front->sheet + way < 0 || front->sheet + way >= front->sheets)
        return false;
    front->sheet += way;
    front->spent = 0;
    front->visits++;
    scene->front_since = now;
    return true;
}

/* After a newcomer, the round goes on from where that broke in, so that none is passed over. */
static struct screen *next_in_class(const struct scene *scene, int way)
{
    const struct screen *front = scene->front;

    if (front->beneath && way < 0 && !front->beneath->absent)
        return front->beneath;

    struct screen *next = around(scene, front->beneath ? front->beneath : front, way);
    return next == front ? around(scene, front, way) : next;
}

/* The normal screens and the covered pages make one round, in that order. */
static struct screen *next_of_all(const struct scene *scene, int way)
{
    const struct screen *front = scene->front;
    struct screen *next = neighbour(scene, front->priority, front, way);
    enum priority other = has_guest(scene) ? PRIORITY_NORMAL : PRIORITY_BACKGROUND;

    next = next ? next : neighbour(scene, other, NULL, way);
    return next ? next : around(scene, front, way);
}

static void step(struct scene *scene, int way, bool uncovers, usec_t now)
{
    if (!scene->front || turn_sheet(scene, way, now))
        return;

    bool of_all = has_guest(scene) || (uncovers && scene->front->priority == PRIORITY_NORMAL);
    struct screen *next = of_all ? next_of_all(scene, way) : next_in_class(scene, way);

    scene_bring(scene, next, now);
    if (way < 0) {
        scene_lay_out(scene, next);
        next->sheet = next->sheets - 1;
    }
}

void scene_next(struct scene *scene, usec_t now)
{
    step(scene, 1, false, now);
}

void scene_previous(struct scene *scene, usec_t now)
{
    step(scene, -1, false, now);
}

void scene_step(struct scene *scene, int way, usec_t now)
{
    step(scene, way, true, now);
}

void turns_join(struct scene *scene, struct screen *screen, enum priority priority, usec_t now)
{
    struct screen *beneath = scene->turn[priority];

    screen->priority = priority;
    scene_show(scene, screen, now);
    screen->beneath = beneath;
}

/* Unlike a successor, it may be absent: a class has a turn for as long as it has a screen. */
static struct screen *heir_of(const struct scene *scene, const struct screen *screen)
{
    struct screen *heir = screen->beneath ? screen->beneath : around(scene, screen, 1);

    for (struct screen *other = scene->screens; other && heir == screen; other = other->next)
        heir = other->priority == screen->priority && !other->on_call ? other : heir;
    return heir == screen ? NULL : heir;
}

void turns_leave(struct scene *scene, const struct screen *screen)
{
    struct screen *heir = heir_of(scene, screen);

    for (struct screen *other = scene->screens; other; other = other->next)
        if (other->beneath == screen)
            other->beneath = screen->beneath == other ? NULL : screen->beneath;
    if (scene->guest == screen)
        scene->guest = NULL;
    if (scene->turn[screen->priority] != screen)
        return;
    scene->turn[screen->priority] = heir;
    if (heir && !screen->beneath)
        begin_turn(heir);
}

usec_t scene_turn_ends(const struct scene *scene)
{
    if (!turns_go_round(scene) && !has_guest(scene))
        return NEVER;

    usec_t dwell = scene->dwell ? scene->dwell : VISIT;
    usec_t left = MAX(dwell - scene->front->spent, dwell / GLIMPSE);
    return scene->front_since + MAX(left, scene->front_hold);
}

void scene_rotate(struct scene *scene, usec_t now)
{
    if (now < scene_turn_ends(scene))
        return;
    if (!has_guest(scene)) {
        scene_next(scene, now);
        return;
    }
    scene->guest = NULL;
    turns_settle(scene, now);
}
