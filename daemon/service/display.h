/* Joins the director to the metrics, the renderer and the panel's thread, on the event loop. Its
 * timer is set for the next moment at which something changes. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/scene/director.h"
#include "daemon/scene/prompt.h"
#include "daemon/service/sources/sources.h"
#include "daemon/state/state_files.h"

struct event_base;

enum news {
    NEWS_CHANGE,  /* Screens, values, the power or the panel's health may have changed. */
    NEWS_PICTURE, /* `picture` has changed. */
    NEWS_ANSWER,  /* `report`, `keeping`, `readings` or `updates` has changed. */
};

struct display {
    struct director *director; /* Borrowed. */
    struct scene *scene;       /* The director's. */
    const struct config *config;
    struct sources sources;
    struct prompt prompt;
    struct keypad *keypad; /* While one is open. */
    unsigned resets;
    usec_t configured; /* The time of the start or the last reload. */
    bool is_restored;  /* The saved state is back. */
    bool observed;     /* Somebody follows the picture, so it is drawn even for a dark panel. */

    /* Must not call back into the display. */
    void (*tell)(void *context, enum news news);
    void *context;

    struct canvas picture; /* As a lit panel shows it. */
    struct wish wish;
    struct panel_report report;
    struct keep_report keeping;
    struct wear *wear;
    struct wear_store *wear_store;
    usec_t started;    /* When the panel's thread started. */
    uint64_t readings; /* Counts the rounds of display_read_metrics. */
    uint64_t updates;

    struct display_private *own;
};

struct display *display_new(struct event_base *loop, struct director *director);

/* Powers the panel down, after the farewell if there is one. */
void display_free(struct display *display);

/* Borrows both until the next call has succeeded, and restarts the panel if its settings differ.
 * If another daemon has the panel it returns -1 and goes on as before. Follow it with
 * display_update_watched. */
int display_configure(struct display *display, struct config *config, struct fonts *fonts,
                      struct why *why);

/* Asks for an update soon. Changes in quick succession share one update. */
void display_changed(struct display *display);

/* Updates at once. */
void display_update(struct display *display);

/* Updates at once, or when the pause after a slow frame ends. Returns a ticket that `report` will
 * show as met or failed. */
uint64_t display_update_watched(struct display *display);

/* If drawing has taken much of the time lately, the next two functions draw nothing, and clients
 * share the next update. Returns what `updates` will then be, or 0 if there is no need to wait. */
uint64_t display_share_update(struct display *display);

/* Brings `picture` up to date, even for a dark panel. */
void display_develop(struct display *display);

/* Brings `wish` and `report` up to date. */
void display_catch_up(struct display *display);

/* Returns what `readings` will be once every metric has been read. */
uint64_t display_read_metrics(struct display *display);

/* "on", "sleep", "off" or "absent"; and why it is absent, dark or dim, or else "". */
const char *display_state(const struct display *display);
const char *display_reason(const struct display *display);

/* False if the panel's thread has been stuck since the last call. */
bool display_is_alive(struct display *display);
