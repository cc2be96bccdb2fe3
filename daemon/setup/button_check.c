#include "daemon/setup/button_check.h"

#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/config/products.h"
#include "daemon/service/input/button.h"
#include "daemon/setup/talk.h"

#define PATIENCE (10 * SECOND)
#define AT_REST_AFTER (700 * MILLISECOND) /* With the wrong polarity, a press is a short rest. */

enum { POLL_MS = 10, PULL_SETTLES_MS = 30 };

enum finding { FOUND_PRESS, FOUND_NO_PRESS, FOUND_ALWAYS_DOWN, FOUND_UNUSABLE };

struct watch {
    bool was_pressed;
    usec_t released_at; /* NEVER unless a press has ended, and no other has begun. */
};

static void on_move(void *context, bool down)
{
    struct watch *watch = context;

    watch->was_pressed |= down;
    watch->released_at = watch->was_pressed && !down ? clock_now() : NEVER;
}

/* Waits a moment. Returns true if the owner typed a line, which is discarded. */
static bool owner_gives_up(void)
{
    char line[256];

    return talk_wait(STDIN_FILENO, POLL_MS) && read(STDIN_FILENO, line, sizeof line) >= 0;
}

static bool await_press(struct event_base *loop, const struct watch *watch)
{
    usec_t end = clock_now() + PATIENCE;

    while (!talk_is_over() && !owner_gives_up()) {
        event_base_loop(loop, EVLOOP_NONBLOCK);
        if (watch->released_at <= clock_now() - AT_REST_AFTER)
            return true;
        if (watch->released_at == NEVER && clock_now() > end)
            break;
    }
    return false;
}

/* Reads the line as the daemon would, with the pull that goes with its polarity. */
static enum finding try_line(const struct line *line, const char *request, const char *name)
{
    struct event_base *loop = loop_new();
    struct watch watch = {.released_at = NEVER};
    struct why why;
    struct button *button = button_open(loop, line, on_move, &watch, &why);
    enum finding finding = button ? FOUND_ALWAYS_DOWN : FOUND_UNUSABLE;

    if (button)
        talk_wait(-1, PULL_SETTLES_MS);
    else
        say("The button %s cannot be checked: %s.", name, why.text);
    if (button && !button_is_down(button)) {
        say("%s the button %s briefly. If nothing happens, press Enter.", request, name);
        finding = await_press(loop, &watch) ? FOUND_PRESS : FOUND_NO_PRESS;
    }
    button_close(button);
    event_base_free(loop);
    return finding;
}

/* Leaves the polarity that works in `line`. Both are tried, because a button that is wired to the
 * same level as the pull does not change the line at all. */
static enum finding find_polarity(struct line *line, const char *name)
{
    enum finding first = try_line(line, "Press", name);

    if (first == FOUND_PRESS || first == FOUND_UNUSABLE || talk_is_over())
        return first;
    line->active_low = !line->active_low;

    enum finding second =
        try_line(line, first == FOUND_NO_PRESS ? "Once more, press" : "Press", name);
    if (second == FOUND_PRESS)
        return second;
    line->active_low = !line->active_low;
    return first;
}

/* A line in a drop-in would override one in the main file, so the owner has to change that. */
static void write_polarity(struct proposal *proposal, const struct button_setting *button)
{
    bool is_in_drop_in = !button->is_from_product && starts_with(button->place, proposal->path) &&
                         button->place[strlen(proposal->path)] != ':';
    struct buffer value = {0};

    button_setting_print(button, &value);
    say("The button %s works, but it is %s.", button->name,
        button->line.active_low ? "active-low" : "active-high");
    if (is_in_drop_in) {
        say("Please change %s to:", button->place);
        say_verbatim("%s = %s", button->name, value.data);
    } else {
        proposal_set(proposal, "buttons", button->name, value.data);
    }
    buffer_free(&value);
}

/* Returns true to try again. Turning off the owner's own line would lose its actions. */
static bool handle_no_press(struct proposal *proposal, const struct button_setting *button,
                            enum finding finding)
{
    enum { REPEAT, LEAVE, TURN_OFF };
    static const char *const choices[] = {"Try again", "Leave it as it is", "Turn it off"};
    int last = button->is_from_product ? TURN_OFF : LEAVE;

    if (finding == FOUND_ALWAYS_DOWN)
        say("The button %s always reads as pressed. It may need a 10k resistor from %s to %s.",
            button->name, button->line.name, button->line.active_low ? "3.3 V" : "ground");

    int choice = ask_which("No press was seen. What now?", choices, last + 1, last);
    if (choice == TURN_OFF) {
        say("To use it again, remove \"%s = off\" from [buttons].", button->name);
        proposal_set(proposal, "buttons", button->name, "off");
    }
    return choice == REPEAT;
}

static void check(struct proposal *proposal, const struct button_setting *configured)
{
    struct button_setting button = *configured;
    enum finding finding;

    do {
        finding = find_polarity(&button.line, button.name);
        if (finding == FOUND_UNUSABLE || talk_is_over())
            return;
    } while (finding != FOUND_PRESS && handle_no_press(proposal, &button, finding));
    if (button.line.active_low != configured->line.active_low)
        write_polarity(proposal, &button);
    else if (finding == FOUND_PRESS)
        say("The button %s works.", button.name);
}

void button_check_offer(struct session *session)
{
    if (session->options->yes || !isatty(STDIN_FILENO) || !session_load(session) ||
        !*session->config->product)
        return;

    struct config *own = product_config(product_find(session->config->product, &session->why));
    bool has_agreed = false;

    for (size_t i = 0; i < own->buttons.count && !talk_is_over(); i++) {
        const struct button_setting *button =
            button_settings_find(&session->config->buttons, own->buttons.at[i].name);

        if (!button)
            continue;
        has_agreed = has_agreed || ask_yes("Check the buttons now, by pressing each one?");
        if (!has_agreed)
            break;
        check(&session->proposal, button);
    }
    config_free(own);
}
