/* A transparent ground is dark on the panel, so a dark logo on one would vanish. This chooses how
 * to light such a picture, so that both its shape and what is drawn on it show. */
#pragma once

#include "client/image/image.h"

enum lighting_kind {
    LIGHTING_UNKNOWN,    /* Nothing is opaque yet. */
    LIGHTING_NORMAL,     /* As it is. */
    LIGHTING_DARK_PARTS, /* The dark parts are lit instead. */
    LIGHTING_ALL,        /* All that is opaque is lit. */
    LIGHTING_OUTLINED    /* Its greys are stretched, and the caller draws a line round its shape. */
};

struct lighting {
    enum lighting_kind kind;
    uint8_t levels[256]; /* How bright each grey is shown. */
};

struct lighting transparency_choose_lighting(const struct image *image);
