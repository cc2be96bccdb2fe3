/* The screens and the values that they show: which is in front, and when that changes. Time is
 * always a parameter. */
#pragma once

#include "daemon/scene/items.h"
#include "daemon/scene/roam.h"
#include "daemon/scene/shift.h"
#include "daemon/values/format.h"

enum priority { PRIORITY_BACKGROUND, PRIORITY_NORMAL, PRIORITY_ALERT, PRIORITIES };

/* Only a client's screens count toward the limits, and are saved. */
enum origin { FROM_CLIENT, FROM_PAGE, FROM_SPLASH, FROM_RULE };

struct screen {
    struct screen *next;
    char *name;
    enum priority priority;
    enum origin origin;
    struct items items;
    usec_t ttl, expires;
    bool kept;            /* It survives a reboot. */
    bool restored;        /* From a file, and not drawn since. */
    unsigned tags;        /* Of the values that it uses, */
    unsigned hidden_tags; /* and of those that it needs even while it is not seen. */
    int cut_frames;       /* How many of its last frames, in a row, the meter has stopped. */
    const void *holder;   /* The client with which it goes, or NULL. A held screen is not saved. */
    bool takes_buttons;   /* For its holder. */
    bool has_caches;
    uint32_t wake_marks[WAKE_LINES_MOST]; /* What each wake line last said. */
    struct shift shift;
    struct roam roam;
    struct screen *interrupted; /* Whose turn it took when new; NULL after a turn of its own. */
    usec_t time_shown;          /* How much of its turn had passed before it was covered. */
    int sheet, sheets;          /* What is too long for the panel takes several turns. */
    unsigned visits;            /* Counts its turns. */
    bool absent;                /* Its condition is false, so it is skipped. */
    bool only_on_request;       /* A page that shows only when it is brought forward. */
};

struct scene {
    struct surface surface;
    usec_t dwell; /* 0 if screens do not turn by themselves. */
    usec_t shift; /* 0 for none. */
    usec_t began;
    unsigned (*tag)(
        const char *name); /* Maps a value's name to a bit for the reader that it needs. */

    struct facts facts;
    struct screen *screens;          /* Oldest first. */
    struct screen *turn[PRIORITIES]; /* Whose turn it is in each priority. */
    struct screen *brought_forward;  /* A page that is in front for just one turn. */
    struct screen *front;
    usec_t front_since, front_needs;
    usec_t first_expiry; /* No screen expires before this. */
    unsigned edits;      /* Counts changes to what is worth saving. */
    unsigned kept_edits; /* Counts changes to what is kept, or was kept until the change. */
};

struct drawing {
    const char *screen;
    struct items items; /* Taken if the drawing succeeds. */
    int priority;       /* Or UNSET. */
    usec_t ttl;         /* Or 0. */
    const void *holder;
    bool append, keep, takes_buttons, restored, only_on_request;
    bool amends; /* It has all of the screen's items, but otherwise counts as `append`. */
    enum origin origin;
};

/* The context for tag_collector_add, which collects the tags of the names that are visited. */
struct tag_collector {
    const struct scene *scene;
    unsigned *tags;
};

name_fn tag_collector_add;

void scene_clear(struct scene *scene);

/* Each origin has names of its own, so that no script overwrites a status page by chance. */
struct screen *scene_find(const struct scene *scene, const char *name, enum origin origin);

/* Of any origin, a client's first. */
struct screen *scene_find_any(const struct scene *scene, const char *name);

/* The first screen that this client holds, or NULL. */
struct screen *scene_find_held(const struct scene *scene, const void *holder);

/* NULL, with nothing changed, if it would pass a limit. */
struct screen *scene_draw(struct scene *scene, struct drawing *drawing, usec_t now,
                          struct why *why);

/* Takes a saved item, and adds it without counting as a draw. Returns -1 past a limit. */
int scene_restore_item(struct scene *scene, struct screen *screen, struct item *item, usec_t now,
                       struct why *why);

void scene_set_expiry(struct scene *scene, struct screen *screen, usec_t expires);
void scene_remove(struct scene *scene, struct screen *screen, usec_t now);
void scene_remove_all(struct scene *scene, enum origin origin, usec_t now);
void scene_move_last(struct scene *scene, struct screen *screen);

/* Both give the screen the turn of its priority. scene_bring also brings a page out from under a
 * normal screen. */
void scene_show(struct scene *scene, struct screen *screen, usec_t now);
void scene_bring(struct scene *scene, struct screen *screen, usec_t now);

/* Gives the turn of the pages to the first. */
void scene_rewind(struct scene *scene, usec_t now);

/* These go to the next sheet, or to the next screen of the same priority. scene_step, by 1 or -1,
 * also goes through the covered pages. */
void scene_next(struct scene *scene, usec_t now);
void scene_previous(struct scene *scene, usec_t now);
void scene_step(struct scene *scene, int direction, usec_t now);

/* Brings its layout and its number of sheets up to date. */
void scene_lay_out(const struct scene *scene, struct screen *screen);

/* Removes screens and values whose time is up, and reviews the pages' conditions.
 * Returns when to call again. */
usec_t scene_expire(struct scene *scene, usec_t now);

/* When the screen in front is to change, or NEVER. Drawing it may make that later. */
usec_t scene_turn_ends(const struct scene *scene);

/* Turns the page if it is time to. */
void scene_rotate(struct scene *scene, usec_t now);

/* Draws the screen in front. Returns when the picture changes by itself, or NEVER. */
usec_t scene_render(struct scene *scene, struct canvas *canvas, usec_t now);

/* After a change of fonts or of size. */
void scene_set_surface(struct scene *scene, struct surface surface);

/* The tags of the values that must be kept fresh: those that hidden screens need, and if `seen`
 * those of the screen in front. */
unsigned scene_tags(const struct scene *scene, bool seen);
