#include "daemon/config/buttons.h"

#include <stdlib.h>
#include <strings.h>

#include "daemon/config/ini.h"
#include "daemon/config/kinds.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"
#include "proto/protocol.h"

#define HOLD_LEAST (100 * MILLISECOND)
#define ACTION_HELP                                                                                \
    "next, previous, show PAGE, dismiss, sleep, brighter, dimmer, none or run \"COMMAND\""

const char *const action_names[] = {
    [ACTION_NEXT] = "next",       [ACTION_PREVIOUS] = "previous", [ACTION_SHOW] = "show",
    [ACTION_DISMISS] = "dismiss", [ACTION_SLEEP] = "sleep",       [ACTION_BRIGHTER] = "brighter",
    [ACTION_DIMMER] = "dimmer",   [ACTION_NONE] = "none",         [ACTION_RUN] = "run",
};
const char *const gesture_names[GESTURES] = {"press", "double", "hold"};
static const struct setting line_setting = {.least = 1, .most = 1};

struct button_setting button_setting_plain(const struct line *line)
{
    return (struct button_setting){
        .line = *line,
        .on = {[GESTURE_PRESS] = {ACTION_ONWARD}, [GESTURE_HOLD] = {ACTION_SLEEP}},
        .hold = USUAL_HOLD,
    };
}

static void button_free(struct button_setting *button)
{
    for (struct binding *binding = button->on; binding < button->on + GESTURES; binding++) {
        free(binding->page);
        command_setting_free(&binding->command);
    }
    free(button->name);
    free(button->place);
}

struct button_setting *button_settings_find(const struct button_settings *buttons, const char *name)
{
    for (size_t i = 0; i < buttons->count; i++)
        if (streq(buttons->at[i].name, name))
            return &buttons->at[i];
    return NULL;
}

static void drop(struct button_settings *buttons, struct button_setting *button)
{
    button_free(button);
    memmove(button, button + 1, (buttons->at + --buttons->count - button) * sizeof *button);
}

/* Takes one of names[first] to names[last] from the text. Returns its index, or -1. */
static int take_choice(char **text, const char *const *names, int first, int last)
{
    for (int i = first; i <= last; i++)
        if (phrase_take(text, names[i]))
            return i;
    return -1;
}

static int take_gesture(char **text)
{
    return take_choice(text, gesture_names, 0, GESTURES - 1);
}

static int take_line(struct line *line, char **text, struct why *why)
{
    static const char *const polarities[] = {"active-low",  "active_low",  "active low",
                                             "active-high", "active_high", "active high"};
    char *name = take_gesture(text) < 0 ? kind_take_line_name(text) : NULL;

    if (!name)
        return why_set(why, -1, "the GPIO line comes first, for example: GPIO5 press next");
    if (kind_line.parse(&line_setting, name, line, why) < 0)
        return -1;

    int polarity = take_choice(text, polarities, 0, COUNT(polarities) - 1);
    line->active_low = polarity < 0 || strstr(polarities[polarity], "low");
    return 0;
}

static int take_page(struct binding *binding, char **text, struct why *why)
{
    const char *page = ini_word(text);

    if (!page || !*page || strlen(page) > LIMIT_NAME)
        return why_set(why, -1, "show needs the name of a page, for example: show clock");
    binding->page = xstrdup(page);
    return 0;
}

static int take_action(struct binding *binding, char **text, const char *gesture, struct why *why)
{
    int action = take_choice(text, action_names, ACTION_NEXT, ACTION_RUN);

    if (action < 0 && phrase_end(*text, ACTION_HELP, why) < 0)
        return why_prefix(why, -1, "%s", gesture);
    if (action < 0)
        return why_set(why, -1, "%s needs an action: " ACTION_HELP, gesture);
    binding->action = action;
    if (action == ACTION_SHOW)
        return take_page(binding, text, why);
    if (action != ACTION_RUN)
        return 0;
    if (phrase_take_command(text, &binding->command, why) < 0)
        return -1;
    return phrase_take(text, "as") ? phrase_take_user(text, &binding->command, why) : 0;
}

static int parse(struct button_setting *button, char *text, struct why *why)
{
    if (take_line(&button->line, &text, why) < 0)
        return -1;
    if (!*ini_skip(text))
        *button = button_setting_plain(&button->line);
    for (int gesture; (gesture = take_gesture(&text)) >= 0;) {
        if (button->on[gesture].action)
            return why_set(why, -1, "%s is given twice, but a gesture can have only one action",
                           gesture_names[gesture]);
        if (gesture == GESTURE_HOLD && phrase_take_time(&text, &button->hold) &&
            (button->hold < HOLD_LEAST || button->hold > MINUTE))
            return why_set(why, -1,
                           "a hold must last from 100ms to 1min, for example: hold 3s sleep");
        if (take_action(&button->on[gesture], &text, gesture_names[gesture], why) < 0)
            return -1;
    }
    return phrase_end(text, "press, double or hold", why);
}

static int add_button(struct button_settings *buttons, const char *name, char *text,
                      const char *place, bool is_from_product, struct why *why)
{
    struct button_setting button = {.hold = USUAL_HOLD}, *old = button_settings_find(buttons, name);

    if (old && is_from_product && !old->is_from_product)
        return 0;
    if (old)
        drop(buttons, old);
    if (phrase_check_name(name, buttons->count, BUTTONS_MOST, why) < 0)
        return -1;
    text = ini_unquote(text);
    if (*text && !kind_is_off(text) && parse(&button, text, why) < 0) {
        button_free(&button);
        return why_prefix(why, -1, "button %s", name);
    }
    button.name = xstrdup(name);
    button.place = xstrdup(place);
    button.is_from_product = is_from_product;
    buttons->at = xrealloc(buttons->at, buttons->count + 1, sizeof button);
    buttons->at[buttons->count++] = button;
    return 0;
}

int button_settings_set(struct button_settings *buttons, const char *name, char *text,
                        const char *place, struct why *why)
{
    return add_button(buttons, name, text, place, false, why);
}

int button_settings_offer(struct button_settings *buttons, const char *name, char *text,
                          const char *place, struct why *why)
{
    return add_button(buttons, name, text, place, true, why);
}

/* The name of another button that the user put on the same line, or NULL. */
static const char *other_button_on_line(const struct button_settings *buttons,
                                        const struct button_setting *button)
{
    for (const struct button_setting *other = buttons->at; other < buttons->at + buttons->count;
         other++)
        if (other != button && !other->is_from_product &&
            (button->is_from_product ? !strcasecmp(other->line.name, button->line.name)
                                     : line_is_typed_alike(&other->line, &button->line)))
            return other->name;
    return NULL;
}

int button_settings_settle(struct button_settings *buttons,
                           const char *(*user_of)(const void *context, const struct line *line),
                           const void *context, struct why *why)
{
    for (size_t i = buttons->count; i-- > 0;) {
        struct button_setting *button = &buttons->at[i];
        const char *user = user_of(context, &button->line);

        user = user ? user : other_button_on_line(buttons, button);
        if (!button->line.name[0] || (user && button->is_from_product))
            drop(buttons, button);
        else if (user)
            return why_set(why, -1, "%s: %s is used for %s already; choose another line",
                           button->place, button->line.name, user);
    }
    return 0;
}

static void print_gesture(const struct button_setting *button, enum gesture gesture,
                          struct buffer *out)
{
    const struct binding *binding = &button->on[gesture];

    buffer_printf(out, " %s ", gesture_names[gesture]);
    if (gesture == GESTURE_HOLD) {
        duration_print(out, button->hold);
        buffer_add_text(out, " ");
    }
    if (binding->action == ACTION_RUN)
        command_setting_print(&binding->command, out);
    else
        buffer_add_text(out, action_names[binding->action]);
    if (binding->page) {
        buffer_add_text(out, " ");
        kind_print_text(out, binding->page);
    }
}

void button_setting_print(const struct button_setting *button, struct buffer *out)
{
    bool is_plain = button->on[GESTURE_PRESS].action == ACTION_ONWARD;

    kind_line.print(&line_setting, &button->line, out);
    for (enum gesture gesture = 0; gesture < GESTURES && !is_plain; gesture++)
        if (button->on[gesture].action)
            print_gesture(button, gesture, out);
}

void button_settings_print(const struct button_settings *buttons, struct buffer *out)
{
    buffer_add_text(out, "\n[buttons]\n");
    for (size_t i = 0; i < buttons->count; i++) {
        buffer_printf(out, "%s = ", buttons->at[i].name);
        button_setting_print(&buttons->at[i], out);
        buffer_add_text(out, "\n");
    }
}

void button_settings_free(struct button_settings *buttons)
{
    for (size_t i = 0; i < buttons->count; i++)
        button_free(&buttons->at[i]);
    free(buttons->at);
    *buttons = (struct button_settings){0};
}
