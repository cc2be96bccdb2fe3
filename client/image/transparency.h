/* A transparent background is dark on the panel, so a dark logo on it would be invisible. This
 * chooses how to light such a picture, so that both its shape and its details show. */
#pragma once

#include "client/image/image.h"

enum lighting_kind {
    LIGHTING_UNKNOWN,    /* Nothing is opaque yet. */
    LIGHTING_NORMAL,     /* Bright parts are lit, as in any other picture. */
    LIGHTING_DARK_PARTS, /* The dark parts are lit instead. */
    LIGHTING_ALL,        /* All that is opaque is lit. */
    LIGHTING_OUTLINED    /* The contrast is raised, and the caller draws an outline. */
};

struct lighting {
    enum lighting_kind kind;
    uint8_t levels[256]; /* How bright each grey is shown. */
};

struct lighting transparency_choose_lighting(const struct image *image);
