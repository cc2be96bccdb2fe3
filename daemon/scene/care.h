/* Sparing the glass: dimming, idle sleep, glances, inversion and night hours. */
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
    usec_t active_at;    /* The last activity. */
    usec_t called_until; /* Somebody asked to see it, so it is not night until then. */
    bool put_to_sleep;   /* By the button. */
    bool alert_stands;   /* So it does not sleep for being idle. */
    bool prompt_stands;  /* Likewise: a question or a countdown. */
};

enum care_cause { CARE_NONE, CARE_IDLE, CARE_GLANCE, CARE_NIGHT, CARE_BUTTON };

struct care_verdict {
    bool asleep, invert;
    int brightness;
    enum care_cause cause; /* Of being asleep or dimmer than asked. */
    usec_t until;          /* When to ask again, unless the wall clock is set meanwhile. */
};

/* A new screen: it ends dimming and idle sleep, but does not light a bedroom. */
void care_note_activity(struct care *care, usec_t now);

/* An alert, `wake` or the button: it ends anything. */
void care_note_call(struct care *care, usec_t now);

/* Whether activity makes any difference. */
bool care_minds_idling(const struct care *care);

/* `wall` is the time of day since the epoch. */
struct care_verdict care_judge(const struct care *care, int brightness, usec_t now, usec_t wall);

/* Why it is dim or asleep and how to end that; empty if it is neither. */
const char *care_explain(const struct care_verdict *verdict);
