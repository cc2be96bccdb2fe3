/* GPIO lines by the names that users give them. Levels are electrical: a set bit is high. */
#pragma once

#include "daemon/base/why.h"
#include "proto/base/clock.h"

enum { GPIO_MOST = 12 }; /* Lines in a group. */

struct line {
    char name[96]; /* NAME or CHIP:OFFSET; empty if there is no such wire. */
    bool active_low;
    char typed[12]; /* Such as BCM5 for GPIO5, or empty. A line with just this name comes first. */
};

bool line_is_typed_alike(const struct line *a, const struct line *b);

/* True for a name such as "pin 29". Then `why` explains the two ways to number pins. */
bool gpio_explain_pin(const char *name, struct why *why);

enum gpio_mode {
    GPIO_AS_IS, /* Only to read the level that somebody else left. */
    GPIO_OUTPUT,
    GPIO_PULL_UP, /* Inputs that report both edges. */
    GPIO_PULL_DOWN,
    GPIO_POLLED_UP, /* The same without edges. */
    GPIO_POLLED_DOWN,
};

struct edge {
    bool rising;
    usec_t time; /* Set by the kernel. Its clock varies, so compare it only with other edges. */
};

struct gpio;

/* Claims a group of lines, which may be on several chips. Bit N of a set of levels is lines[N].
 * Those without a name are left out. Outputs start at `levels`, without a glitch. Failures here and
 * below are negative errnos. */
int gpio_open(const struct line *lines, int count, enum gpio_mode mode, unsigned levels,
              struct gpio **group, struct why *why);
void gpio_close(struct gpio *group);

/* Touches only the chips on which a level changes. */
int gpio_set(struct gpio *group, unsigned levels);

/* These three are for a group of one line. */
int gpio_get(struct gpio *group);
int gpio_edge_fd(struct gpio *group);
int gpio_take_edge(struct gpio *group, struct edge *edge);

/* Whether a driver, or a program other than oledd, has claimed the line. */
bool gpio_is_held_by_other(const struct line *line);

/* Calls `visit` with a line of description for each chip of the machine. */
void gpio_each_chip(void (*visit)(const char *description));
