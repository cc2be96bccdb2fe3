#include "daemon/input/button.h"

#include <errno.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "proto/base/alloc.h"

#define SETTLE (20 * MILLISECOND)
#define LONG_PRESS SECOND

struct button {
    struct gpio *gpio;
    bool active_low, down;
    struct event *edges, *settled, *held;
    pressed_fn *pressed;
    void *context;
};

static void on_edge(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct button *button = context;
    int r = gpio_take_edge(button->gpio);

    if (r >= 0 || r == -EAGAIN || r == -EINTR) {
        timer_set(button->settled, clock_now() + SETTLE);
        return;
    }
    log_warning("the button is lost until the next reload: %s", strerror(-r));
    event_del(button->edges);
}

static void on_settled(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct button *button = context;
    int level = gpio_get(button->gpio);
    bool down = level != button->active_low;

    if (level < 0 || down == button->down)
        return;
    button->down = down;

    bool was_short = !down && evtimer_pending(button->held, NULL);
    timer_set(button->held, down ? clock_now() + LONG_PRESS : NEVER);
    if (was_short)
        button->pressed(button->context, false);
}

static void on_held(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    const struct button *button = context;

    button->pressed(button->context, true);
}

struct button *button_open(struct event_base *loop, const struct line *line, pressed_fn *pressed,
                           void *context)
{
    struct gpio *gpio;
    struct why why;

    if (!line->name[0])
        return NULL;
    if (gpio_open(line, 1, line->active_low ? GPIO_PULL_UP : GPIO_PULL_DOWN, 0, &gpio, &why) < 0) {
        log_warning("going on without the button: %s", why.text);
        return NULL;
    }

    struct button *button = xcalloc(1, sizeof *button);
    *button = (struct button){
        .gpio = gpio,
        .active_low = line->active_low,
        .edges = must(event_new(loop, gpio_edge_fd(gpio), EV_READ | EV_PERSIST, on_edge, button)),
        .settled = must(evtimer_new(loop, on_settled, button)),
        .held = must(evtimer_new(loop, on_held, button)),
        .pressed = pressed,
        .context = context,
    };
    event_add(button->edges, NULL);
    return button;
}

void button_close(struct button *button)
{
    if (!button)
        return;
    event_free(button->held);
    event_free(button->settled);
    event_free(button->edges);
    gpio_close(button->gpio);
    free(button);
}
