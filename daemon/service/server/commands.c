#include <stdlib.h>

#include "daemon/scene/log_screen.h"
#include "daemon/scene/slots.h"
#include "daemon/service/input/keypad.h"
#include "daemon/service/review.h"
#include "daemon/service/server/call.h"
#include "daemon/service/wake_lines.h"
#include "proto/base/alloc.h"

#define IDENTIFY_TIME MINUTE

static const char *screen_name(const struct call *call, const char *otherwise)
{
    return call->request.screen ? call->request.screen : otherwise;
}

static int draw_screen(struct call *call, struct drawing *drawing)
{
    struct why why;

    if (call->request.hold && call->request.keep)
        return refuse_field(
            &call->refusal, "hold",
            "hold and keep cannot be used together: a held screen goes with its client");
    if (call->request.buttons && !call->request.hold)
        return refuse_field(&call->refusal, "buttons",
                            "only a held screen can take the buttons: add \"hold\":true");
    drawing->holder = call->request.hold ? call->exchange : NULL;
    drawing->takes_buttons = call->request.buttons;
    drawing->priority = call->request.priority;
    drawing->ttl = call->request.ttl;
    drawing->keep = call->request.keep;
    call->screen = director_draw(call->director, drawing, call->request.wake, call->now, &why);
    return call->screen ? 0 : refuse(&call->refusal, "limit", "", "%s", why.text);
}

int command_draw(struct call *call)
{
    struct drawing drawing = {.screen = screen_name(call, "main"), .append = call->request.append};
    const struct screen *screen = scene_find(call->scene, drawing.screen, FROM_CLIENT);
    struct slots slots = {0};

    if (screen && drawing.append) {
        slots_collect(&slots, &screen->items);
        drawing.items.slots = &slots;
    }

    int r = request_items(&call->request, &call->scene->surface, &drawing.items, &call->refusal);
    if (r == 0 && slots.any_filled) {
        slots_apply(&slots, &screen->items, &drawing.items, &call->scene->surface);
        drawing.append = false;
        drawing.amends = true;
    }
    slots_clear(&slots);
    if (r == 0)
        r = draw_screen(call, &drawing);
    items_clear(&drawing.items);
    return r;
}

static void add_warning(void *reply, const char *text)
{
    cJSON *warnings = cJSON_GetObjectItem(reply, "warnings");

    cJSON_AddItemToArray(warnings ? warnings : cJSON_AddArrayToObject(reply, "warnings"),
                         cJSON_CreateString(text));
}

int command_page(struct call *call)
{
    if (!call->request.screen)
        call->request.screen = xstrdup("page");
    if (call->request.priority == UNSET)
        call->request.priority = PRIORITY_BACKGROUND;

    bool is_new = !scene_find(call->scene, call->request.screen, FROM_CLIENT);
    int r = command_draw(call);
    wake_lines_check(call->display, call->now); /* Before the next request changes a value. */
    if (r == 0 && is_new)
        config_review_page(call->display->config, call->scene, call->screen);
    if (r == 0)
        review_page(call->display->config, call->scene, call->screen, add_warning, call->reply);
    return r;
}

int command_log(struct call *call)
{
    const char *name = screen_name(call, "log");
    const struct screen *screen = scene_find(call->scene, name, FROM_CLIENT);
    struct drawing drawing = {.screen = name, .append = log_screen_is(screen)};

    items_add(&drawing.items, log_screen_extend(screen, call->request.line), &call->scene->surface);

    int r = draw_screen(call, &drawing);
    items_clear(&drawing.items);
    return r;
}

static struct screen *find_screen(struct call *call)
{
    const char *name = screen_name(call, "main");
    struct screen *screen = scene_find_any(call->scene, name);

    if (!screen)
        refuse(&call->refusal, "not_found", "screen", "there is no screen \"%s\"", name);
    return screen;
}

int command_remove(struct call *call)
{
    struct screen *screen = find_screen(call);

    if (!screen)
        return -1;
    if (screen->origin == FROM_PAGE) /* A script's own screen of that name may just have expired. */
        return refuse(
            &call->refusal, "not_found", "screen",
            "\"%s\" is a status page; to remove it, change pages under [status] in oledd.conf",
            screen->name);
    scene_remove(call->scene, screen, call->now);
    return 0;
}

int command_show(struct call *call)
{
    struct screen *screen = find_screen(call);

    if (!screen)
        return -1;
    scene_bring(call->scene, screen, call->now);
    call->screen = screen;
    return 0;
}

int command_next(struct call *call)
{
    scene_next(call->scene, call->now);
    return 0;
}

int command_previous(struct call *call)
{
    scene_previous(call->scene, call->now);
    return 0;
}

int command_wake(struct call *call)
{
    care_note_call(&call->director->care, call->now);
    return 0;
}

/* A second request only changes the end, so that repeating it does not make the panel blink faster.
 */
int command_identify(struct call *call)
{
    struct prompt *prompt = &call->display->prompt;

    if (!prompt->identify_until)
        prompt->identify_from = call->now;
    prompt->identify_until = call->now + (call->request.ttl ? call->request.ttl : IDENTIFY_TIME);
    return 0;
}

static int refuse_button(struct call *call)
{
    struct buffer names = {0};

    for (size_t i = 0; keypad_name(call->display->keypad, i); i++)
        buffer_add_listed(&names, keypad_name(call->display->keypad, i));
    refuse(&call->refusal, "not_found", "name", "there is no button \"%s\"; the buttons are: %s",
           call->request.name, buffer_text(&names));
    buffer_free(&names);
    return -1;
}

int command_press(struct call *call)
{
    struct keypad *keypad = call->display->keypad;
    size_t index = 0;
    const char *name;

    if (!keypad_is_simulated(call->display))
        return refuse_field(
            &call->refusal, "cmd",
            "press works only on a simulated panel (bus = sim), and this one is real");
    while ((name = keypad_name(keypad, index)) && !streq(name, call->request.name))
        index++;
    if (!name)
        return refuse_button(call);
    if (keypad_simulate(keypad, index, call->request.press, call->now))
        cJSON_AddStringToObject(call->reply, "note",
                                "a real press would run a command, but a simulated one never does");
    return 0;
}

/* A reset and a change of power go to the panel's thread at once. Otherwise the next request could
 * undo them first. */
int command_reset(struct call *call)
{
    call->display->resets++;
    display_update(call->display);
    return 0;
}

int command_power(struct call *call)
{
    director_set_power(call->director, call->request.state, call->request.keep);
    if (call->request.state == POWER_ON)
        command_wake(call);
    else
        call->display->prompt.identify_until = 0;
    display_update(call->display);
    return 0;
}

int command_display(struct call *call)
{
    const struct request *request = &call->request;

    if (request->brightness != UNSET)
        director_set_brightness(call->director, request->brightness, request->keep);
    if (request->has_invert)
        director_set_invert(call->director, request->invert, request->keep);
    return request->wake ? command_wake(call) : 0;
}
