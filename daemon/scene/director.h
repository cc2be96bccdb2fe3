/* All that decides what the panel does at a given moment: the scene, the alert rules, panel care
 * and what clients asked for. Time is a parameter, so a test can run a day in a second. */
#pragma once

#include "daemon/panel/driver.h"
#include "daemon/scene/care.h"
#include "daemon/scene/rule.h"

enum { ADDRESS_MOST = 63 };

struct director {
    struct scene scene;
    struct care care;
    struct wall_clock clock;
    struct rule *rules; /* Borrowed. */
    size_t rule_count;
    unsigned rule_tags;             /* The tags of the values that it needs, whatever is shown. */
    char address[ADDRESS_MOST + 1]; /* What `ip` last was. */
    bool has_read_address;
    int brightness;
    bool invert;
    enum power power;
    bool keeps_brightness, keeps_invert, keeps_power; /* They survive a reboot. */
    struct care_verdict verdict;                      /* Of the last director_advance. */
};

/* An alert that is up stays up if the new rules still have its rule. The old rules must not be
 * freed yet, and `care` must have its configuration. */
void director_set_rules(struct director *director, struct rule *rules, size_t count, usec_t now);

void director_set_brightness(struct director *director, int brightness, bool keep);
void director_set_invert(struct director *director, bool invert, bool keep);
void director_set_power(struct director *director, enum power power, bool keep);

/* Calls scene_draw. A new screen counts as activity, and an alert or `wake` wakes the panel. */
struct screen *director_draw(struct director *director, struct drawing *drawing, bool wake,
                             usec_t now, struct why *why);

/* Brings everything up to `now`, and returns when to do so again. */
usec_t director_advance(struct director *director, usec_t now, usec_t wall);
