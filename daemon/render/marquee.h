/* A scrolling line: it pauses, moves left until its end is visible, pauses, and starts again. */
#pragma once

#include "daemon/render/text.h"
#include "proto/base/clock.h"

struct marquee {
    char *text;      /* In the order on the panel, from left to right. */
    bool from_right; /* Such a text moves the other way. */
    usec_t rest;     /* If set, it waits so long at the start after each pass, with an ellipsis. */
    struct line_of_text line;
    /* A glyph just left of the box, so that a frame costs the same however long the text is. */
    const char *cursor;
    int64_t cursor_x, width;
    struct marquee *below; /* The next line of a wrapped text, or NULL. */
};

void marquee_init(struct marquee *marquee, const char *text, const struct pen *pen);

/* Wraps the text in the box. Only the lines that are still too wide scroll. The pen has a pitch. */
void marquee_init_wrapped(struct marquee *marquee, const char *text, const struct pen *pen,
                          const struct text_box *in);
void marquee_free(struct marquee *marquee);

/* How long it takes to show all of the text once, or 0 if it fits without scrolling. */
usec_t marquee_period(const struct marquee *marquee, const struct pen *pen, struct box box);

/* Returns the age at which it next looks different, or NEVER. */
usec_t marquee_draw(struct marquee *marquee, struct canvas *canvas, const struct pen *pen,
                    const struct text_box *in, usec_t age);
