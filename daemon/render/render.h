/* Draws simple items as they look at a given time. */
#pragma once

#include "daemon/render/item.h"
#include "proto/base/buffer.h"

struct render {
    struct fonts *fonts;
    const struct facts *facts; /* May be NULL if no item names a value. */
    usec_t now;
    usec_t since; /* When the screen came to the front. */
    usec_t
        dwell; /* A marquee that starts more than this after `since` may not be seen to its end. */

    int cut_frames; /* How many frames of this screen, in a row, the meter has stopped. */

    /* Results. Each item may only make `next` earlier, and `time_needed` longer. */
    usec_t next;        /* When the picture changes by itself. Start it at NEVER. */
    usec_t time_needed; /* How long the screen must stay for all of it to be seen. */
    struct meter meter; /* Once it is spent, what was drawn may be incomplete. */
};

/* For an item that needs no layout. May update its cache. Draws nothing once the meter is spent. */
void render_item(struct render *render, struct canvas *canvas, struct item *item);

struct pen render_pen(struct render *render, const struct item *item);

/* What a bar shows, and in which range. NAN for nothing. */
double render_bar_value(const struct item *item, const struct facts *facts, struct range *range);

/* The square that a QR item has on a panel. */
struct box render_qr_square(const struct item *item, int width, int height);
