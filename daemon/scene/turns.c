/* Which screen is in front, and when that changes. */
#include "daemon/scene/turns.h"

#define FORWARD_TIME (10 * SECOND) /* How long a page stays forward if there is no dwell. */

enum {
    RETURN_DIVISOR = 20
}; /* A screen that is uncovered stays for at least the dwell divided by this. */

static bool takes_part(const struct screen *screen, enum priority priority)
{
    return screen->priority == priority && !screen->absent && !screen->only_on_request;
}

/* The nearest screen of a priority after `from`, or before it if `direction` is negative. If `from`
 * is NULL, it is the first or the last. */
static struct screen *neighbour(const struct scene *scene, enum priority priority,
                                const struct screen *from, int direction)
{
    struct screen *found = NULL;

    if (direction > 0) {
        found = from ? from->next : scene->screens;
        while (found && !takes_part(found, priority))
            found = found->next;
        return found;
    }
    for (struct screen *screen = scene->screens; screen != from; screen = screen->next)
        found = takes_part(screen, priority) ? screen : found;
    return found;
}

/* The same within its own priority, going round at the end. A screen that is alone gives itself. */
static struct screen *neighbour_or_wrap(const struct scene *scene, const struct screen *screen,
                                        int direction)
{
    struct screen *other = neighbour(scene, screen->priority, screen, direction);

    other = other ? other : neighbour(scene, screen->priority, NULL, direction);
    return other ? other : (struct screen *)screen;
}

static bool front_is_brought_forward(const struct scene *scene)
{
    return scene->brought_forward && scene->brought_forward == scene->front;
}

bool turns_are_rotating(const struct scene *scene)
{
    const struct screen *front = scene->front;

    return scene->dwell && front &&
           (front->sheets > 1 || neighbour_or_wrap(scene, front, 1) != front);
}

static struct screen *turn_of(struct scene *scene, enum priority priority)
{
    struct screen **turn = &scene->turn[priority];

    if (*turn && (*turn)->absent)
        *turn = neighbour_or_wrap(scene, *turn, 1);
    return *turn && !(*turn)->absent ? *turn : NULL;
}

/* `front` is what would show otherwise. */
static bool may_come_forward(const struct screen *brought_forward, const struct screen *front)
{
    enum priority priority = front ? front->priority : PRIORITY_BACKGROUND;

    return !brought_forward->absent &&
           (brought_forward->only_on_request ? priority != PRIORITY_ALERT
                                             : priority == PRIORITY_NORMAL);
}

void turns_update_front(struct scene *scene, usec_t now)
{
    struct screen *front = NULL;

    for (int priority = PRIORITIES - 1; priority >= 0 && !front; priority--)
        front = turn_of(scene, priority);
    if (scene->brought_forward && !may_come_forward(scene->brought_forward, front))
        scene->brought_forward = NULL;
    front = scene->brought_forward ? scene->brought_forward : front;
    if (front == scene->front)
        return;
    if (turns_are_rotating(scene))
        scene->front->time_shown += now - scene->front_since;
    scene->front = front;
    scene->front_since = now;
    scene->front_needs = 0;
}

static void begin_turn(struct screen *screen)
{
    screen->interrupted = NULL;
    screen->time_shown = 0;
    screen->sheet = 0;
    screen->visits++;
}

void scene_show(struct scene *scene, struct screen *screen, usec_t now)
{
    if (screen->absent && scene->turn[screen->priority]) { /* It would only pass the turn on. */
        turns_update_front(scene, now);
        return;
    }
    if (screen->priority == PRIORITY_NORMAL)
        scene->brought_forward = NULL;
    if (!screen->only_on_request)
        scene->turn[screen->priority] = screen;
    turns_update_front(scene, now);
    begin_turn(screen);
    if (screen == scene->front)
        scene->front_since = now;
}

void scene_bring(struct scene *scene, struct screen *screen, usec_t now)
{
    if (screen->priority == PRIORITY_BACKGROUND && !screen->absent)
        scene->brought_forward = screen;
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

static bool turn_sheet(struct scene *scene, int direction, usec_t now)
{
    struct screen *front = scene->front;

    scene_lay_out(scene, front);
    if (front->sheet + direction < 0 || front->sheet + direction >= front->sheets)
        return false;
    front->sheet += direction;
    front->time_shown = 0;
    front->visits++;
    scene->front_since = now;
    return true;
}

/* After a new screen, the round continues from the screen that it interrupted, so that none is
 * skipped. */
static struct screen *next_in_priority(const struct scene *scene, int direction)
{
    const struct screen *front = scene->front;

    if (front->interrupted && direction < 0 && !front->interrupted->absent)
        return front->interrupted;

    struct screen *next =
        neighbour_or_wrap(scene, front->interrupted ? front->interrupted : front, direction);
    return next == front ? neighbour_or_wrap(scene, front, direction) : next;
}

/* The normal screens and the covered pages make one round, in that order. */
static struct screen *next_of_all(const struct scene *scene, int direction)
{
    const struct screen *front = scene->front;
    struct screen *next = neighbour(scene, front->priority, front, direction);
    enum priority other = front_is_brought_forward(scene) ? PRIORITY_NORMAL : PRIORITY_BACKGROUND;

    next = next ? next : neighbour(scene, other, NULL, direction);
    return next ? next : neighbour_or_wrap(scene, front, direction);
}

static void step(struct scene *scene, int direction, bool includes_covered, usec_t now)
{
    if (!scene->front || turn_sheet(scene, direction, now))
        return;

    bool of_all = front_is_brought_forward(scene) ||
                  (includes_covered && scene->front->priority == PRIORITY_NORMAL);
    struct screen *next =
        of_all ? next_of_all(scene, direction) : next_in_priority(scene, direction);

    scene_bring(scene, next, now);
    if (direction < 0) {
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

void scene_step(struct scene *scene, int direction, usec_t now)
{
    step(scene, direction, true, now);
}

void turns_join(struct scene *scene, struct screen *screen, enum priority priority, usec_t now)
{
    struct screen *interrupted = scene->turn[priority];

    screen->priority = priority;
    scene_show(scene, screen, now);
    screen->interrupted = interrupted;
}

/* The screen that takes over its turn. It may be absent, since a priority has a turn for as long as
 * it has a screen. */
static struct screen *successor_of(const struct scene *scene, const struct screen *screen)
{
    struct screen *successor =
        screen->interrupted ? screen->interrupted : neighbour_or_wrap(scene, screen, 1);

    for (struct screen *other = scene->screens; other && successor == screen; other = other->next)
        successor =
            other->priority == screen->priority && !other->only_on_request ? other : successor;
    return successor == screen ? NULL : successor;
}

void turns_leave(struct scene *scene, const struct screen *screen)
{
    struct screen *successor = successor_of(scene, screen);

    for (struct screen *other = scene->screens; other; other = other->next)
        if (other->interrupted == screen)
            other->interrupted = screen->interrupted == other ? NULL : screen->interrupted;
    if (scene->brought_forward == screen)
        scene->brought_forward = NULL;
    if (scene->turn[screen->priority] != screen)
        return;
    scene->turn[screen->priority] = successor;
    if (successor && !screen->interrupted)
        begin_turn(successor);
}

usec_t scene_turn_ends(const struct scene *scene)
{
    if (!turns_are_rotating(scene) && !front_is_brought_forward(scene))
        return NEVER;

    usec_t dwell = scene->dwell ? scene->dwell : FORWARD_TIME;
    usec_t left = MAX(dwell - scene->front->time_shown, dwell / RETURN_DIVISOR);
    return scene->front_since + MAX(left, scene->front_needs);
}

void scene_rotate(struct scene *scene, usec_t now)
{
    if (now < scene_turn_ends(scene))
        return;
    if (!front_is_brought_forward(scene)) {
        scene_next(scene, now);
        return;
    }
    scene->brought_forward = NULL;
    turns_update_front(scene, now);
}
