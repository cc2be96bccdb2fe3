/* Protecting the panel from wear: dimming, idle sleep, glances, inversion and night hours. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "proto/base/clock.h"

enum { WINDOWS_MOST = 16 };

struct hours {
    struct window {
        int from, to; /* Minutes after local midnight. */
    } windows[WINDOWS_MOST];
    size_t count;
};

/* A duration of 0 is off. */
struct care_config {
    usec_t dim_after, sleep_after, glance_every, glance_for, invert_every;
    int dim_brightness, night_brightness;
    struct hours night;
};

struct care {
    struct care_config config;
    usec_t began;
    usec_t active_at;   /* The last activity. */
    usec_t awake_until; /* Somebody has woken it, so night is ignored until then. */
    bool put_to_sleep;  /* By the button. */
    bool alert_stands;  /* An alert is up, so it does not sleep for being idle. */
    bool prompt_stands; /* The same for a question or a countdown. */
    bool identifies;    /* The machine's name is up, so it is neither dim nor asleep. */
};

enum care_cause { CARE_NONE, CARE_IDLE, CARE_GLANCE, CARE_NIGHT, CARE_BUTTON };

struct care_verdict {
    bool asleep, invert;
    int brightness;
    enum care_cause cause; /* Why it is asleep, or dimmer than was asked for. */
    usec_t until;          /* When to ask again, unless the wall clock is set meanwhile. */
};

/* For a new screen. It ends dimming and idle sleep, but not the night. */
void care_note_activity(struct care *care, usec_t now);

/* For an alert, `wake` or a button. It ends every kind of dimming and sleep. */
void care_note_call(struct care *care, usec_t now);

/* Whether activity makes any difference. */
bool care_tracks_idling(const struct care *care);

/* `wall` is the time of day since the epoch. */
struct care_verdict care_decide(const struct care *care, int brightness, usec_t now, usec_t wall);

/* Why it is dim or asleep and how to end that; empty if it is neither. */
const char *care_explain(const struct care_verdict *verdict);
