/* Makes gestures of one button's ups and downs. Time is a parameter. The functions that return a
 * gesture give NO_GESTURE unless one has just been completed. */
#pragma once

#include "daemon/config/buttons.h"

#define NO_GESTURE GESTURES

/* What is worth waiting for. */
struct repertoire {
    usec_t hold; /* Or 0. */
    bool has_double;
    bool counts_down; /* Letting go of a hold that is under way is then no press. */
};

/* A zeroed struct is idle. */
struct stroke {
    enum { STROKE_IDLE, STROKE_DOWN, STROKE_COUNTING, STROKE_BETWEEN } state;
    struct repertoire repertoire;
    usec_t since; /* The last move. */
};

/* The first push of a gesture. */
enum gesture stroke_begin(struct stroke *stroke, struct repertoire repertoire, usec_t now);

/* Any other move. */
enum gesture stroke_move(struct stroke *stroke, bool down, usec_t now);

/* When to call stroke_advance, or NEVER. */
usec_t stroke_due(const struct stroke *stroke);
enum gesture stroke_advance(struct stroke *stroke, usec_t now);
