#include "daemon/service/input/button.h"

#include <errno.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "proto/base/alloc.h"

#define SETTLE (20 * MILLISECOND) /* Also the period of polling. */

/* A tap is a closure that is over before the line settles. Electrical noise is shorter than a tap,
 * and the bounce of a contact is closer to a real press. */
#define TAP_LEAST MILLISECOND
#define TAP_APART (100 * MILLISECOND)

struct button {
    struct gpio *gpio;
    struct line line;
    bool down, was_polled_down;
    usec_t settled_at; /* When `down` last changed. */
    usec_t edge_at;    /* When the last edge was read. */
    usec_t closed_at;  /* The time on the last edge, if that closed the contact; or else NEVER. */
    bool was_tapped;
    struct event *edges; /* NULL if it is polled. */
    struct event *timer;
    moved_fn *moved;
    void *context;
};

bool button_is_down(const struct button *button)
{
    return gpio_get(button->gpio) == !button->line.active_low;
}

static void set_state(struct button *button, bool down)
{
    if (down == button->down)
        return;
    button->down = down;
    button->settled_at = clock_now();
    button->was_tapped = false;
    button->moved(button->context, down);
}

static void measure_closure(struct button *button, struct edge edge)
{
    bool closes = edge.rising != button->line.active_low;

    if (!closes && !button->down && button->closed_at <= edge.time - TAP_LEAST &&
        clock_now() - button->settled_at >= TAP_APART)
        button->was_tapped = true;
    button->closed_at = closes ? edge.time : NEVER;
}

static void on_edge(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct button *button = context;
    struct edge edge;
    int r = gpio_take_edge(button->gpio, &edge);

    if (r == 0)
        measure_closure(button, edge);
    if (r == 0 || r == -EAGAIN || r == -EINTR) {
        button->edge_at = clock_now();
        timer_set(button->timer, button->edge_at + SETTLE);
        return;
    }
    log_warning("cannot read the button on %s, so it is ignored until the next reload: %s",
                button->line.name, strerror(-r));
    event_del(button->edges);
}

static void on_quiet(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct button *button = context;

    set_state(button, button_is_down(button));
    button->closed_at = NEVER;
    if (!button->was_tapped)
        return;
    if (clock_now() < button->edge_at + TAP_APART) {
        timer_set(button->timer, button->edge_at + TAP_APART);
        return;
    }
    button->was_tapped = false;
    button->moved(button->context, true);
    button->moved(button->context, false);
}

/* All buttons are polled at the same moments, so the daemon wakes only once for them. */
static void poll_later(struct button *button)
{
    timer_set(button->timer, (clock_now() + SETTLE * 3 / 2) / SETTLE * SETTLE);
}

static void on_poll(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct button *button = context;
    bool down = button_is_down(button);

    if (down == button->was_polled_down)
        set_state(button, down);
    button->was_polled_down = down;
    poll_later(button);
}

static int claim_line(struct button *button, enum gpio_mode up, enum gpio_mode down,
                      struct why *why)
{
    return gpio_open(&button->line, 1, button->line.active_low ? up : down, 0, &button->gpio, why);
}

struct button *button_open(struct event_base *loop, const struct line *line, moved_fn *moved,
                           void *context, struct why *why)
{
    struct button *button = xcalloc(1, sizeof *button);

    *button =
        (struct button){.line = *line, .closed_at = NEVER, .moved = moved, .context = context};
    /* Drivers refuse edges with several errors, so polling is tried after any failure. */
    if (claim_line(button, GPIO_PULL_UP, GPIO_PULL_DOWN, why) == 0) {
        button->edges = must(
            event_new(loop, gpio_edge_fd(button->gpio), EV_READ | EV_PERSIST, on_edge, button));
        button->timer = must(evtimer_new(loop, on_quiet, button));
        event_add(button->edges, NULL);
    } else if (claim_line(button, GPIO_POLLED_UP, GPIO_POLLED_DOWN, why) == 0) {
        log_info("%s has no interrupt, so its button is polled", line->name);
        button->timer = must(evtimer_new(loop, on_poll, button));
        poll_later(button);
    } else {
        free(button);
        return NULL;
    }
    button->down = button->was_polled_down = button_is_down(button);
    return button;
}

void button_close(struct button *button)
{
    if (!button)
        return;
    if (button->edges)
        event_free(button->edges);
    event_free(button->timer);
    gpio_close(button->gpio);
    free(button);
}
