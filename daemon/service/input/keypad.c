#include "daemon/service/input/keypad.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/service/input/actions.h"
#include "daemon/service/input/button.h"
#include "daemon/service/input/gesture.h"
#include "proto/base/alloc.h"

#define TOPIC "button "
#define STUCK_AFTER (10 * SECOND)
#define TRUSTED_AFTER (500 * MILLISECOND) /* Longer than a press takes. */

struct key {
    struct keypad *keypad;
    const struct button_setting *setting;
    struct button *button; /* NULL if it is only simulated. */
    char *topic;           /* Of its warning. */
    struct event *timer;
    struct gesture_reader reader;

    /* It was down from the start, so its polarity may be wrong. The end of a press would then look
     * like the start of a hold. So it has no hold until it has been up for TRUSTED_AFTER. */
    bool is_suspect;
    usec_t released_at;
    struct event *stuck_timer;

    /* When the gesture began. */
    enum rest rest;
    uint64_t question;  /* The number of the question that was open, or 0. */
    const void *holder; /* The client that had the buttons, or NULL. */
};

struct keypad {
    struct display *display;
    struct prompt *prompt;
    void (*pressed)(void *context, const struct press *press);
    void *context;
    struct button_setting plain; /* The one under [gpio]. */
    struct key keys[BUTTONS_MOST + 1];
    size_t count;
};

static uint64_t open_question(const struct prompt *prompt)
{
    return prompt->question ? prompt->asked : 0;
}

static const void *holder_of_buttons(const struct keypad *keypad)
{
    const struct screen *front = keypad->display->scene->front;

    return front && front->takes_buttons && !keypad->prompt->question ? front->holder : NULL;
}

/* What a press does to a question follows from what it does otherwise. */
enum role { MOVES_ON, MOVES_BACK, CHOOSES, DISMISSES };

static enum role role_of_action(const struct key *key)
{
    static const enum role roles[ACTION_ONWARD + 1] = {
        [ACTION_PREVIOUS] = MOVES_BACK, [ACTION_DIMMER] = MOVES_BACK, [ACTION_SHOW] = CHOOSES,
        [ACTION_SLEEP] = CHOOSES,       [ACTION_DISMISS] = DISMISSES, [ACTION_RUN] = CHOOSES,
    };

    return roles[key->setting->on[GESTURE_PRESS].action];
}

static enum role role_of(const struct key *key)
{
    const struct keypad *keypad = key->keypad;

    for (size_t i = 0; i < keypad->count && keypad->count > 1; i++)
        if (role_of_action(&keypad->keys[i]) <= MOVES_BACK)
            return role_of_action(key);
    return MOVES_ON;
}

static void answer_question(const struct key *key, enum gesture gesture, usec_t now)
{
    struct prompt *prompt = key->keypad->prompt;
    enum role role = gesture == GESTURE_HOLD ? CHOOSES : role_of(key);

    if (key->question != open_question(prompt) ||
        (key->rest != REST_NONE && gesture != GESTURE_HOLD))
        return;
    if (role <= MOVES_BACK)
        prompt_move(prompt, role == MOVES_ON ? +1 : -1, now);
    else
        prompt_close(prompt, role == CHOOSES ? QUESTION_CHOSEN : QUESTION_DISMISSED);
}

/* No client can take a hold that runs a command, such as the one that switches the machine off. Any
 * other gesture does nothing if the buttons changed hands during it. */
static struct press take_gesture(const struct key *key, enum gesture gesture, usec_t now)
{
    struct display *display = key->keypad->display;
    struct press press = {key->setting->name, gesture, ACTION_NONE};
    bool is_reserved = gesture == GESTURE_HOLD && key->setting->on[gesture].action == ACTION_RUN;
    const void *holder = holder_of_buttons(key->keypad);

    if (key->question)
        answer_question(key, gesture, now);
    else if (is_reserved || (!holder && !key->holder))
        press.action = actions_take(display->director, key->setting, gesture, key->rest, now);
    else if (holder == key->holder && (key->rest == REST_NONE || gesture == GESTURE_HOLD))
        press.app = display->scene->front;
    return press;
}

/* If several buttons are held, the countdown is for the command that will run first. */
static struct countdown find_countdown(const struct keypad *keypad)
{
    struct countdown found = {0};

    for (const struct key *key = keypad->keys; key < keypad->keys + keypad->count; key++) {
        const char *command = key->question ? NULL : key->setting->on[GESTURE_HOLD].command.line;
        usec_t until = gesture_due(&key->reader);

        if (key->reader.state != READER_COUNTING ||
            (key->question && key->question != open_question(keypad->prompt)))
            continue;
        if (!found.command || (command && until < found.until))
            found = (struct countdown){command, key->reader.since, until};
    }
    return found;
}

static void after_move(struct key *key, enum gesture gesture, usec_t now)
{
    struct keypad *keypad = key->keypad;

    if (gesture != NO_GESTURE) {
        struct press press = take_gesture(key, gesture, now);

        keypad->pressed(keypad->context, &press);
    }
    timer_set(key->timer, gesture_due(&key->reader));
    keypad->prompt->countdown = find_countdown(keypad);
    display_update(keypad->display);
}

static struct wanted_gestures wanted_gestures_of(const struct key *key)
{
    const struct button_setting *setting = key->setting;
    enum action held = setting->on[GESTURE_HOLD].action;

    if (key->question)
        return (struct wanted_gestures){MIN(setting->hold, USUAL_HOLD), .counts_down = true};
    if (key->holder && held != ACTION_RUN)
        return (struct wanted_gestures){MIN(setting->hold, USUAL_HOLD), .has_double = true};
    return (struct wanted_gestures){held ? setting->hold : 0,
                                    key->holder || setting->on[GESTURE_DOUBLE].action,
                                    held == ACTION_RUN};
}

static enum gesture begin_gesture(struct key *key, usec_t now)
{
    struct prompt *prompt = key->keypad->prompt;

    key->rest = actions_wake(key->keypad->display->director, now);
    if (prompt->identify_until) /* A press only uncovers the screen, as if it woke the panel. */
        key->rest = REST_ASLEEP;
    prompt->identify_until = 0;
    key->question = open_question(prompt);
    key->holder = holder_of_buttons(key->keypad);

    struct wanted_gestures wanted =
        key->is_suspect ? (struct wanted_gestures){0} : wanted_gestures_of(key);
    return gesture_begin(&key->reader, wanted, now);
}

bool keypad_simulate(struct keypad *keypad, size_t index, enum gesture gesture, usec_t now)
{
    struct key key = keypad->keys[index]; /* A copy, as a real gesture may be under way. */

    display_catch_up(keypad->display);
    begin_gesture(&key, now);

    struct press press = take_gesture(&key, gesture, now);
    bool would_run = press.action == ACTION_RUN;

    press.action = would_run ? ACTION_NONE : press.action;
    keypad->pressed(keypad->context, &press);
    display_update(keypad->display);
    return would_run;
}

static void on_stuck(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    const struct key *key = context;
    const struct line *line = &key->setting->line;

    notice_set(key->topic,
               "button %s on %s has read as pressed for 10 s, and is ignored until it is released. "
               "If nobody is pressing it, add a 10k resistor from the line to %s, because some "
               "boards, such as Rockchip's, ignore the internal %s. If the button is wired to %s, "
               "write %s after its line instead",
               key->setting->name, line->name, line->active_low ? "3.3 V" : "ground",
               line->active_low ? "pull-up" : "pull-down", line->active_low ? "3.3 V" : "ground",
               line->active_low ? "active-high" : "active-low");
}

static void watch_suspect(struct key *key, bool down, usec_t now)
{
    if (down) {
        key->is_suspect = now - key->released_at < TRUSTED_AFTER;
    } else {
        key->released_at = now;
        notice_clear(key->topic);
    }
    timer_set(key->stuck_timer, down && key->is_suspect ? now + STUCK_AFTER : NEVER);
}

/* A push during a question answers it, even if it would have completed a double press. */
static void on_move(void *context, bool down)
{
    struct key *key = context;
    usec_t now = clock_now();
    bool begins = down && (key->reader.state != READER_BETWEEN || key->keypad->prompt->question);

    if (key->is_suspect)
        watch_suspect(key, down, now);
    after_move(key, begins ? begin_gesture(key, now) : gesture_move(&key->reader, down, now), now);
}

/* The line is read again, because after a stall the edge of its release may still be unread. */
static void on_due(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct key *key = context;
    usec_t now = clock_now();

    if (key->reader.state != READER_BETWEEN && !button_is_down(key->button))
        on_move(key, false);
    else
        after_move(key, gesture_advance(&key->reader, now), now);
}

static void add_key(struct keypad *keypad, struct event_base *loop,
                    const struct button_setting *setting)
{
    struct key *key = &keypad->keys[keypad->count];
    struct why why;

    *key = (struct key){keypad, setting};
    if (setting->line.name[0])
        key->button = button_open(loop, &setting->line, on_move, key, &why);
    key->topic = xasprintf(TOPIC "%s", setting->line.name);
    if (!key->button && !keypad_is_simulated(keypad->display)) {
        bool is_plain = setting == &keypad->plain;

        notice_set(key->topic, "going on without the button%s%s: %s", is_plain ? "" : " ",
                   is_plain ? "" : setting->name, why.text);
        free(key->topic);
        return;
    }
    if (!key->button && setting->line.name[0])
        log_info("button %s is only simulated: %s", setting->name, why.text);
    key->timer = must(evtimer_new(loop, on_due, key));
    key->stuck_timer = must(evtimer_new(loop, on_stuck, key));
    key->is_suspect = key->button && button_is_down(key->button);
    timer_set(key->stuck_timer, key->is_suspect ? clock_now() + STUCK_AFTER : NEVER);
    keypad->count++;
}

struct keypad *keypad_open(struct event_base *loop, struct display *display,
                           void (*pressed)(void *context, const struct press *press), void *context)
{
    static char plain_name[] = PLAIN_BUTTON;
    const struct config *config = display->config;
    struct keypad *keypad = xcalloc(1, sizeof *keypad);

    *keypad = (struct keypad){display, &display->prompt, pressed, context,
                              button_setting_plain(&config->button)};
    keypad->plain.name = plain_name;
    if (config->button.name[0] || (keypad_is_simulated(display) && !config->buttons.count))
        add_key(keypad, loop, &keypad->plain);
    for (size_t i = 0; i < config->buttons.count; i++)
        add_key(keypad, loop, &config->buttons.at[i]);
    display->keypad = keypad;
    if (keypad->prompt->question && !keypad->count)
        prompt_close(keypad->prompt, QUESTION_UNANSWERABLE);
    return keypad;
}

const char *keypad_name(const struct keypad *keypad, size_t index)
{
    return keypad && index < keypad->count ? keypad->keys[index].setting->name : NULL;
}

void keypad_close(struct keypad *keypad)
{
    if (!keypad)
        return;
    for (size_t i = 0; i < keypad->count; i++) {
        event_free(keypad->keys[i].timer);
        event_free(keypad->keys[i].stuck_timer);
        button_close(keypad->keys[i].button);
        free(keypad->keys[i].topic);
    }
    keypad->prompt->countdown = (struct countdown){0};
    keypad->display->keypad = NULL;
    notice_clear_all(TOPIC);
    free(keypad);
}
