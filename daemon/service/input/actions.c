#include "daemon/service/input/actions.h"

#include "daemon/base/log.h"

enum rest actions_wake(struct director *director, usec_t now)
{
    struct care_verdict *verdict = &director->verdict;
    enum rest rest = verdict->asleep               ? REST_ASLEEP
                     : verdict->cause != CARE_NONE ? REST_DIMMED
                                                   : REST_NONE;

    care_note_call(&director->care, now);
    if (rest != REST_NONE && director->scene.front) /* Restart its turn, so it can be read. */
        scene_show(&director->scene, director->scene.front, now);
    return rest;
}

static bool alert_is_in_front(const struct scene *scene)
{
    return scene->front && scene->front->priority == PRIORITY_ALERT;
}

static void show(struct scene *scene, const char *button, const char *page, usec_t now)
{
    struct screen *screen = scene_find_any(scene, page);

    if (screen)
        scene_bring(scene, screen, now);
    else
        log_warning("button %s: there is no page or screen \"%s\"", button, page);
}

/* The eye tells low levels apart better than high ones. */
static const int levels[] = {0, 5, 10, 25, 50, 75, 100};

static int brighter(int brightness)
{
    size_t i = 0;

    while (i < COUNT(levels) - 1 && levels[i] <= brightness)
        i++;
    return levels[i];
}

static int dimmer(int brightness)
{
    size_t i = COUNT(levels) - 1;

    while (i > 0 && levels[i] >= brightness)
        i--;
    return levels[i];
}

enum action actions_take(struct director *director, const struct button_setting *button,
                         enum gesture gesture, enum rest rest, usec_t now)
{
    struct scene *scene = &director->scene;
    enum action action = button->on[gesture].action;

    if (action == ACTION_UNBOUND || (rest != REST_NONE && gesture != GESTURE_HOLD))
        return ACTION_NONE;
    if (action == ACTION_ONWARD)
        action = alert_is_in_front(scene) ? ACTION_DISMISS : ACTION_NEXT;

    if (action == ACTION_NEXT || action == ACTION_PREVIOUS)
        scene_step(scene, action == ACTION_NEXT ? +1 : -1, now);
    else if (action == ACTION_SHOW)
        show(scene, button->name, button->on[gesture].page, now);
    else if (action == ACTION_DISMISS && alert_is_in_front(scene))
        scene_remove(scene, scene->front, now);
    else if (action == ACTION_SLEEP)
        director->care.put_to_sleep = rest != REST_ASLEEP;
    else if (action == ACTION_BRIGHTER)
        director_set_brightness(director, brighter(director->brightness), false);
    else if (action == ACTION_DIMMER)
        director_set_brightness(director, dimmer(director->brightness), false);
    return action;
}
