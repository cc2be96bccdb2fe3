#include "daemon/service/display.h"

#include <event2/event.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/layout/item_names.h"
#include "daemon/layout/page.h"
#include "daemon/metrics/metrics.h"
#include "daemon/scene/recorder.h"
#include "daemon/service/wake_lines.h"
#include "daemon/state/wear_store.h"
#include "proto/base/alloc.h"

#define PAUSE_LEAST (5 * MILLISECOND) /* No panel shows more frames than that allows. */
#define DRAWING_CREDIT (30 * MILLISECOND)
#define FAREWELL_LASTS (2 * SECOND)

struct display_private {
    struct event_base *loop;
    struct metrics *metrics;
    struct panel *panel;
    struct event *timer, *panel_news, *clock_set;
    uint64_t ticket;   /* Of the last wish that went to the panel's thread. */
    usec_t due;        /* The next update. */
    usec_t pause_ends; /* After the last update. The timer never fires earlier. */
    usec_t paid_at;    /* When drawing will have taken only a third of the time. */
    bool is_shared;    /* Clients wait for the next update. */
    bool is_stale;     /* Something has changed since the last update. */
    uint64_t revision; /* Of the values, at the last update. */
    bool has_news;     /* A number that was in use has been read again since then. */
    bool wants_report; /* A client waits for the next wish to reach the panel. */
};

static void tell(const struct display *display, enum news news)
{
    if (display->tell)
        display->tell(display->context, news);
}

static void update_at(struct display *display, usec_t due)
{
    display->own->due = MAX(due, display->own->pause_ends);
    timer_set(display->own->timer, display->own->due);
}

static void update_soon(struct display *display)
{
    if (!display->own->is_stale)
        update_at(display, 0);
    display->own->is_stale = true;
}

void display_changed(struct display *display)
{
    update_soon(display);
    tell(display, NEWS_CHANGE);
}

static enum power power_asked(const struct display *display)
{
    return display->prompt.identify_until ? POWER_ON : display->director->power;
}

static enum power power_now(const struct display *display)
{
    bool resting = display->director->power == POWER_ON && display->director->verdict.asleep;

    return resting ? POWER_SLEEP : power_asked(display);
}

static bool is_same_wish(const struct wish *a, const struct wish *b)
{
    return a->power == b->power && a->look.brightness == b->look.brightness &&
           a->look.invert == b->look.invert && a->resets == b->resets && a->refresh == b->refresh &&
           a->reset_every == b->reset_every && a->turn_at == b->turn_at &&
           memcmp(&a->frame, &b->frame, sizeof a->frame) == 0;
}

/* Returns when the picture changes by itself. */
static usec_t draw(struct display *display, struct wish *wish, usec_t now)
{
    struct canvas canvas;
    usec_t next = prompt_covers(&display->prompt)
                      ? prompt_draw(&display->prompt, display->scene, &canvas, now)
                      : scene_render(display->scene, &canvas, now);

    frame_from_canvas(&wish->frame, &canvas, &display->config->panel.setup);
    if (wish->look.invert)
        canvas_paint(&canvas, canvas_box(&canvas), COLOR_INVERT);
    if (memcmp(&canvas, &display->picture, sizeof canvas) != 0) {
        display->picture = canvas;
        tell(display, NEWS_PICTURE);
    }
    return next;
}

/* Ends the blinking name when its time is up. Returns the tags of the values that it needs. */
static unsigned advance_identify(struct display *display, usec_t now)
{
    struct prompt *prompt = &display->prompt;

    if (now >= prompt->identify_until)
        prompt->identify_until = 0;
    display->director->care.identifies = prompt->identify_until;
    return prompt->identify_until ? metrics_readers_for("name") : 0;
}

static void update(struct display *display, bool observed)
{
    struct director *director = display->director;
    usec_t now = clock_now();

    /* A page turn and a tick then keep in step, and share one wake-up and one frame. */
    if (display->wish.turn_at && now >= display->wish.turn_at)
        metrics_tick_early(display->own->metrics);
    wake_lines_check(display, now);

    unsigned tags = advance_identify(display, now) | director->rule_tags;
    bool covered = director->care.prompt_stands = prompt_covers(&display->prompt);
    usec_t next = director_advance(director, now, clock_read(CLOCK_REALTIME));
    struct wish wish = {
        .frame = display->wish.frame,
        .power = power_now(display),
        .look = {director->verdict.brightness, director->invert != director->verdict.invert},
        .resets = display->resets,
        .refresh = display->config->refresh,
        .reset_every = display->config->reset_every,
    };
    bool seen = wish.power == POWER_ON || observed || display->own->is_shared;

    display->own->revision = values_revision;
    display->own->has_news = false;
    metrics_want(display->own->metrics, scene_tags(&director->scene, seen) | tags);

    usec_t records = recorder_update(display->scene, now, clock_read(CLOCK_BOOTTIME),
                                     clock_read(CLOCK_REALTIME));
    next = MIN(next, records);
    if (seen) {
        usec_t moves = draw(display, &wish, now);
        next = MIN(next, moves);
    }
    wish.turn_at = wish.power == POWER_ON && !covered ? scene_turn_ends(&director->scene) : NEVER;
    if (display->own->wants_report || !is_same_wish(&wish, &display->wish))
        panel_wish(display->own->panel, &wish, ++display->own->ticket, display->own->wants_report);
    display->wish = wish;
    display->own->is_stale = display->own->wants_report = false;

    /* However slow the picture is to draw, clients get two thirds of the time. */
    usec_t done = clock_now();
    display->own->pause_ends = done + MAX(PAUSE_LEAST, 2 * (done - now));
    display->own->paid_at = MAX(display->own->paid_at, now) + 3 * (done - now);
    display->updates++;
    update_at(display, next);
    if (display->own->is_shared)
        tell(display, NEWS_ANSWER);
    display->own->is_shared = false;
    tell(display, NEWS_CHANGE);
}

void display_update(struct display *display)
{
    update(display, display->observed);
}

uint64_t display_update_watched(struct display *display)
{
    uint64_t ticket = display->own->ticket + 1;
    bool stays_lit = display->wish.power == POWER_ON && display->director->power == POWER_ON;

    display->own->wants_report = true;
    if (stays_lit && clock_now() + PAUSE_LEAST < display->own->pause_ends)
        update_soon(display); /* Frames are slow, so clients share the next one. */
    else
        display_update(display);
    return ticket;
}

static bool is_current(const struct display *display)
{
    return display->wish.power == POWER_ON && !display->own->is_stale &&
           clock_now() < display->own->due;
}

static bool may_draw(const struct display *display)
{
    return display->own->paid_at <= clock_now() + DRAWING_CREDIT;
}

uint64_t display_share_update(struct display *display)
{
    if (is_current(display) || may_draw(display))
        return 0;
    display->own->is_shared = true;
    update_soon(display);
    return display->updates + 1;
}

void display_develop(struct display *display)
{
    if (!is_current(display) && may_draw(display))
        update(display, true);
}

void display_catch_up(struct display *display)
{
    if (display->own->is_stale && may_draw(display))
        display_update(display);
    panel_report(display->own->panel, &display->report);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *display)
{
    display_update(display);
}

static void on_panel_news(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct display *display = context;
    eventfd_t count;

    eventfd_read(fd, &count);
    panel_report(display->own->panel, &display->report);
    tell(display, NEWS_ANSWER);
    tell(display, NEWS_CHANGE);
}

/* The timer never expires, but the kernel cancels it when the wall clock is set. */
static void watch_clock(int fd)
{
    struct itimerspec never = {.it_value.tv_sec = INT32_MAX};

    timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL);
}

static void on_clock_set(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct display *display = context;
    uint64_t expiries;

    if (read(fd, &expiries, sizeof expiries) < 0)
        watch_clock(fd);
    update_soon(display);
}

static void on_reading(void *context, const char *name, const struct reading *reading)
{
    struct display *display = context;
    struct values *values = &display->scene->facts.metrics;

    if (reading->kind == READING_GONE) {
        values_remove(values, name);
        return;
    }

    struct value *value = values_put(values, name, NEVER);
    if (reading->kind == READING_TEXT)
        value_set_text(value, reading->text);
    else if (reading->kind == READING_NUMBER)
        value_set_number(value, reading->number);
    else
        value_set_null(value);
    if (reading->kind == READING_NUMBER && reading->is_periodic)
        value_record(value, reading->number);
    display->own->has_news |= reading->kind == READING_NUMBER && value->was_found;
    value->was_found = false;
}

static void on_facts_changed(void *context)
{
    struct display *display = context;

    if (clock_now() >= display->own->pause_ends)
        display_update(display);
    else
        update_soon(display);
}

/* Readings that only feed the graph of a hidden page need no frame. */
static void on_metrics_changed(void *context)
{
    struct display *display = context;

    if (display->own->has_news || display->own->revision != values_revision)
        on_facts_changed(display);
}

static void on_metrics_read(void *context)
{
    struct display *display = context;

    display->readings++;
    tell(display, NEWS_ANSWER);
}

uint64_t display_read_metrics(struct display *display)
{
    metrics_read_all(display->own->metrics);
    return display->readings + 1;
}

static void each_name_in_use(void *context, name_fn *visit, void *visitor)
{
    const struct director *director = ((struct display *)context)->director;

    for (const struct rule *rule = director->rules; rule < director->rules + director->rule_count;
         rule++)
        rule_visit_names(rule, visit, visitor);
    for (const struct screen *screen = director->scene.screens; screen; screen = screen->next)
        for (size_t i = 0; i < screen->items.count; i++)
            item_visit_names(screen->items.at[i], visit, visitor);
}

static void restart_metrics(struct display *display, const struct config *config)
{
    const struct setup *setup = &config->panel.setup;
    struct metrics_config wanted = {config->interval,     config->mounts,     config->sensor,
                                    config->name,         config->interface,  config->locale,
                                    config->twelve_hours, setup_width(setup), setup_height(setup)};
    struct metrics_sink sink = {on_reading, on_metrics_changed, on_metrics_read, each_name_in_use,
                                display};
    bool is_reload = display->own->metrics;

    if (is_reload && metrics_has_config(display->own->metrics, &wanted))
        return;
    metrics_free(display->own->metrics);
    values_clear(&display->scene->facts.metrics);
    display->own->metrics = metrics_new(display->own->loop, &wanted, &sink);
    if (is_reload)
        metrics_read_all(display->own->metrics); /* A client may be waiting for the old one. */
}

static void on_wear_stored(void *display)
{
    tell(display, NEWS_ANSWER);
}

static void start_counting_wear(struct display *display, const struct module *module)
{
    if (!display->wear_store)
        display->wear_store = wear_store_new(display->own->loop, on_wear_stored, display);
    display->wear = wear_store_select(display->wear_store, module);
    panel_track_wear(display->own->panel, display->wear);
}

static int restart_panel(struct display *display, const struct config *config, struct why *why)
{
    int news = event_get_fd(display->own->panel_news);

    if (display->config && config_same_panel(display->config, config))
        return 0;
    panel_stop(display->own->panel, 0);
    display->own->panel = panel_start(&config->panel, news, why);
    display->started = clock_now();
    display->report = (struct panel_report){0};

    const struct config *running = display->own->panel ? config : display->config;
    if (!running)
        return -1;
    if (!display->own->panel && !(display->own->panel = panel_start(&running->panel, news, why)))
        fatal("%s", why->text);
    start_counting_wear(display, &running->panel.setup.module);
    return running == config ? 0 : -1;
}

static void configure_director(struct director *director, struct config *config,
                               const struct config *old, struct fonts *fonts)
{
    const struct setup *setup = &config->panel.setup;
    struct scene *scene = &director->scene;

    scene_set_surface(
        scene, (struct surface){fonts, setup_width(setup), setup_height(setup), setup_seam(setup)});
    scene->dwell = config->dwell;
    scene->shift = config->shift;
    scene->facts.fahrenheit = config->fahrenheit;
    director->care.config = config->care;
    if (!old || old->brightness != config->brightness)
        director_set_brightness(director, config->brightness, false);
    director_set_rules(director, config->rules, config->rule_count, clock_now());
}

int display_configure(struct display *display, struct config *config, struct fonts *fonts,
                      struct why *why)
{
    if (restart_panel(display, config, why) < 0)
        return -1;
    restart_metrics(display, config);
    sources_configure(&display->sources, &config->sources, config->interval);
    configure_director(display->director, config, display->config, fonts);
    display->config = config;
    display->configured = clock_now();
    return 0;
}

struct display *display_new(struct event_base *loop, struct director *director)
{
    struct display *display = xcalloc(1, sizeof *display);
    int clock = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);

    display->own = xcalloc(1, sizeof *display->own);
    display->own->loop = loop;
    display->director = director;
    display->scene = &director->scene;
    display->sources = (struct sources){loop, &director->scene.facts, on_facts_changed, display};
    display->own->timer = must(evtimer_new(loop, on_timer, display));
    display->own->panel_news =
        watch_own(loop, eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), on_panel_news, display);
    display->own->clock_set = watch_own(loop, clock, on_clock_set, display);
    watch_clock(clock);
    director->scene.tag = metrics_readers_for;
    director->scene.began = director->care.began = director->care.active_at = clock_now();
    return display;
}

/* Returns how long to leave the farewell on the panel. */
static usec_t say_farewell(struct display *display)
{
    const struct config *config = display->config;

    if (!config || !config->farewell[0] || display->wish.power != POWER_ON)
        return 0;

    struct scene last = {.surface = display->scene->surface, .tag = metrics_readers_for};
    struct drawing drawing = {.screen = "farewell", .priority = UNSET};
    struct buffer format = {0};
    struct canvas canvas;
    struct why why;

    format_quote(&format, config->farewell);
    items_put(&drawing.items, page_saying(format.data, NULL));
    scene_draw(&last, &drawing, 0, &why);
    scene_render(&last, &canvas, 0);
    frame_from_canvas(&display->wish.frame, &canvas, &config->panel.setup);
    panel_wish(display->own->panel, &display->wish, ++display->own->ticket, false);
    scene_clear(&last);
    buffer_free(&format);
    return FAREWELL_LASTS;
}

void display_free(struct display *display)
{
    if (!display)
        return;
    panel_stop(display->own->panel, say_farewell(display));
    wear_store_free(display->wear_store);
    metrics_free(display->own->metrics);
    sources_clear(&display->sources);
    unwatch_own(display->own->clock_set);
    unwatch_own(display->own->panel_news);
    event_free(display->own->timer);
    free(display->own);
    free(display);
}

const char *display_state(const struct display *display)
{
    return display->report.health.absent ? "absent" : power_names[display->wish.power];
}

const char *display_reason(const struct display *display)
{
    if (display->report.health.absent)
        return display->report.health.why.text;
    if (power_asked(display) == POWER_SLEEP)
        return "asleep because a client asked; oledctl power on wakes it";
    if (power_asked(display) == POWER_OFF)
        return "off because a client asked; oledctl power on lights it";
    return care_explain(&display->director->verdict);
}

bool display_is_alive(struct display *display)
{
    return panel_is_alive(display->own->panel);
}
