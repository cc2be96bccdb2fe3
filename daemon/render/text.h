/* Prepared text in a box. */
#pragma once

#include "daemon/render/line.h"

enum align { ALIGN_START, ALIGN_MIDDLE, ALIGN_END, ALIGN_BLOCK };

enum overflow {
    OVERFLOW_CLIP,
    OVERFLOW_ELLIPSIS,
    OVERFLOW_WRAP,
    OVERFLOW_TAIL,
    OVERFLOW_FIT,
    OVERFLOW_SCROLL,
};

struct text_box {
    struct box box;
    enum align align, valign;
    enum overflow overflow;
    int skip; /* Lines to leave out at the start. */
};

/* Where a line had to end: as written, between words, after a mark such as an address's dot,
 * after a number's point, or else within a word or past the edge. */
enum damage { DAMAGE_NONE, DAMAGE_WRAPPED, DAMAGE_PARTED, DAMAGE_DECIMAL, DAMAGE_CHOPPED };

/* What a text comes to within some width. */
struct extent {
    int width, lines;
    int above, below;   /* The furthest that any line's ink reaches from its baseline. */
    enum damage damage; /* The worst that any line has suffered. */
};

struct extent text_measure(const char *text, const struct pen *pen, int limit, bool wraps);

/* Where something of `size` starts within `room`. What is too large starts at the start. */
int align_within(enum align align, int size, int room);

/* For the first four kinds of overflow. */
void text_draw(struct canvas *canvas, const char *text, const struct pen *pen,
               const struct text_box *in);

/* As large as fits, and if `capped` no larger than the pen. */
void text_fit(struct canvas *canvas, const char *text, const struct pen *pen, bool capped,
              const struct text_box *in);
