/* Turns one button's pushes and releases into gestures. Time is a parameter. The functions that
 * return a gesture give NO_GESTURE unless one has just been completed. */
#pragma once

#include "daemon/config/buttons.h"

#define NO_GESTURE GESTURES

/* The gestures that have an action. A press does not wait for the others. */
struct wanted_gestures {
    usec_t hold; /* Or 0. */
    bool has_double;
    bool counts_down; /* The hold shows a countdown. A release during it is not a press. */
};

/* A zeroed struct is idle. */
struct gesture_reader {
    enum { READER_IDLE, READER_DOWN, READER_COUNTING, READER_BETWEEN } state;
    struct wanted_gestures wanted;
    usec_t since; /* The last move. */
};

/* The first push of a gesture. */
enum gesture gesture_begin(struct gesture_reader *reader, struct wanted_gestures wanted,
                           usec_t now);

/* Any other move. */
enum gesture gesture_move(struct gesture_reader *reader, bool down, usec_t now);

/* When to call gesture_advance, or NEVER. */
usec_t gesture_due(const struct gesture_reader *reader);
enum gesture gesture_advance(struct gesture_reader *reader, usec_t now);
