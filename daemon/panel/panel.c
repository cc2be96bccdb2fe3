#include "daemon/panel/panel.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/eventfd.h>

#include "daemon/base/thread.h"
#include "proto/base/alloc.h"

enum { STACK_SIZE = 512 << 10 };

/* How the panel is driven. */
struct light {
    int contrast; /* 0 for dark. */
    bool invert;
};

struct panel {
    struct setup setup;
    struct port *port;
    struct driver driver; /* The thread's own. */
    struct wear *wear;    /* Or NULL. */
    struct light light;   /* What `wear` was last told. */
    pthread_t thread;
    int event_fd;
    unsigned progress; /* At the last panel_is_alive. */

    pthread_mutex_t lock; /* For all that follows. */
    pthread_cond_t wake;
    struct wish wish;
    uint64_t ticket, watched;
    bool fresh, urgent, stopping, busy;
    usec_t linger;
    unsigned steps;
    struct panel_report report;
};

static void wait_for_work(struct panel *panel, usec_t due)
{
    struct timespec until = clock_timespec(due == NEVER ? 0 : due);

    while (!panel->fresh && !panel->stopping && clock_now() < due) {
        if (due == NEVER)
            pthread_cond_wait(&panel->wake, &panel->lock);
        else
            pthread_cond_timedwait(&panel->wake, &panel->lock, &until);
    }
}

static void publish(struct panel *panel, uint64_t ticket, bool tried)
{
    const struct driver *driver = &panel->driver;
    struct panel_report *report = &panel->report;
    uint64_t settled = MAX(report->met, report->failed);
    bool changed =
        report->health.absent != driver->health.absent ||
        (driver->health.absent && !streq(report->health.why.text, driver->health.why.text));

    report->health = driver->health;
    if (driver->met)
        report->met = ticket;
    else if (tried && driver->health.absent && driver->stage == STAGE_UNKNOWN)
        report->failed = ticket;
    if (changed || (panel->watched > settled && MAX(report->met, report->failed) > settled))
        eventfd_write(panel->event_fd, 1);
}

static void track_light(struct panel *panel, struct light light)
{
    const struct drive *rated = module_drive(&panel->setup.module, panel->setup.external);

    if (panel->wear &&
        (light.contrast != panel->light.contrast || light.invert != panel->light.invert))
        wear_light(panel->wear, (double)light.contrast / rated->contrast, light.invert,
                   clock_now());
    panel->light = light;
}

/* Wear is counted here and not from the wish, which may never reach the panel. */
static usec_t step(struct panel *panel, const struct wish *wish, bool urgent)
{
    const struct driver *driver = &panel->driver;
    uint64_t frames = driver->health.frames;
    usec_t due = driver_step(&panel->driver, wish, urgent);
    bool lit = driver->stage == STAGE_LIT;

    if (panel->wear && driver->health.frames != frames)
        wear_draw(panel->wear, &wish->frame, clock_now());
    track_light(panel, (struct light){lit ? driver->levels.contrast : 0, driver->levels.invert});
    return due;
}

static void show_farewell(struct panel *panel, const struct wish *wish)
{
    struct driver *driver = &panel->driver;

    do {
        usec_t due = step(panel, wish, false);
        if (!driver->met && !driver->health.absent)
            port_pause(panel->port, CLAMP(due - clock_now(), 0, SUPPLY_SETTLE));
    } while (!driver->met && !driver->health.absent);
    if (driver->stage == STAGE_LIT)
        port_pause(panel->port, panel->linger);
}

static void *run(void *argument)
{
    struct panel *panel = argument;
    struct wish wish;
    usec_t due = NEVER;

    pthread_mutex_lock(&panel->lock);
    for (wait_for_work(panel, due); !panel->stopping; wait_for_work(panel, due)) {
        uint64_t ticket = panel->ticket;
        bool urgent = panel->urgent, tried = urgent || clock_now() >= due;

        wish = panel->wish;
        panel->fresh = panel->urgent = false;
        panel->busy = true;
        pthread_mutex_unlock(&panel->lock);
        due = step(panel, &wish, urgent);
        pthread_mutex_lock(&panel->lock);
        panel->busy = false;
        panel->steps++;
        publish(panel, ticket, tried);
    }
    wish = panel->wish;
    pthread_mutex_unlock(&panel->lock);

    if (panel->linger)
        show_farewell(panel, &wish);
    wish.power = POWER_OFF;
    step(panel, &wish, true);
    return NULL;
}

static struct panel *panel_new(const struct panel_config *config, int event_fd)
{
    struct panel *panel = xcalloc(1, sizeof *panel);
    pthread_condattr_t monotonic;

    panel->setup = config->setup;
    panel->port = port_new(&config->port);
    panel->event_fd = event_fd;
    driver_init(&panel->driver, panel->port, &panel->setup);
    pthread_mutex_init(&panel->lock, NULL);
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&panel->wake, &monotonic);
    pthread_condattr_destroy(&monotonic);
    return panel;
}

static void panel_free(struct panel *panel)
{
    pthread_cond_destroy(&panel->wake);
    pthread_mutex_destroy(&panel->lock);
    port_free(panel->port);
    free(panel);
}

struct panel *panel_start(const struct panel_config *config, int event_fd, struct why *why)
{
    struct panel *panel = panel_new(config, event_fd);

    if (port_claim(panel->port, why) != -EBUSY) {
        int r = thread_start(&panel->thread, STACK_SIZE, run, panel);

        if (r == 0)
            return panel;
        why_set(why, r, "cannot start the panel's thread: %s", strerror(-r));
    }
    panel_free(panel);
    return NULL;
}

void panel_track_wear(struct panel *panel, struct wear *wear)
{
    panel->wear = wear;
}

void panel_stop(struct panel *panel, usec_t linger)
{
    if (!panel)
        return;
    pthread_mutex_lock(&panel->lock);
    panel->stopping = true;
    panel->linger = linger;
    panel->driver.link.cancel_writes = !linger;
    pthread_cond_signal(&panel->wake);
    pthread_mutex_unlock(&panel->lock);
    pthread_join(panel->thread, NULL);
    panel_free(panel);
}

void panel_wish(struct panel *panel, const struct wish *wish, uint64_t ticket, bool watched)
{
    pthread_mutex_lock(&panel->lock);
    panel->urgent |=
        watched || wish->power != panel->wish.power || wish->resets != panel->wish.resets;
    panel->wish = *wish;
    panel->ticket = ticket;
    panel->watched = watched ? ticket : panel->watched;
    panel->fresh = true;
    pthread_mutex_unlock(&panel->lock);
    pthread_cond_signal(&panel->wake);
}

void panel_report(struct panel *panel, struct panel_report *report)
{
    pthread_mutex_lock(&panel->lock);
    *report = panel->report;
    pthread_mutex_unlock(&panel->lock);
}

bool panel_is_alive(struct panel *panel)
{
    pthread_mutex_lock(&panel->lock);
    unsigned progress = panel->steps + panel->driver.link.transfers;
    bool alive = !panel->busy || progress != panel->progress;
    pthread_mutex_unlock(&panel->lock);
    panel->progress = progress;
    return alive;
}

int panel_power_off(const struct panel_config *config, struct why *why)
{
    struct chip_link link = {.port = port_new(&config->port), .setup = &config->setup};
    int r = port_open(link.port, why);

    chip_darken(&link, true);
    int down = chip_power_down_logic(&link);
    if (down < 0)
        port_explain(link.port, down, why);
    port_free(link.port);
    return down < 0 ? down : r == -ENOENT ? 0 : r;
}
