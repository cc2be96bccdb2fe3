/* A transparent ground is dark on the panel, so a dark logo on one would vanish. This chooses how
 * to light such a picture, so that both its shape and what is drawn on it show. */
#pragma once

#include "client/image/image.h"

enum ink_kind {
    INK_UNKNOWN, /* Nothing is opaque yet. */
    INK_LIGHT,   /* As it is. */
    INK_DARK,    /* The dark parts are lit instead. */
    INK_BOTH,    /* All that is opaque is lit. */
    INK_OUTLINED /* Its greys are stretched, and the caller draws a line round its shape. */
};

struct ink {
    enum ink_kind kind;
    uint8_t levels[256]; /* How bright each grey is shown. */
};

struct ink ink_find(const struct image *image);
