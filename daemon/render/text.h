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

/* How badly a text is broken into lines, from best to worst. */
enum damage {
    DAMAGE_NONE,    /* Only at its own line ends. */
    DAMAGE_WRAPPED, /* Between words. */
    DAMAGE_AT_MARK, /* After punctuation, such as a slash in a path. */
    DAMAGE_ADDRESS, /* After a dot or a colon of an address. */
    DAMAGE_CHOPPED, /* Inside a word, or it runs past the edge. */
    DAMAGE_NUMBER,  /* Inside a number or a part of an address, or one is too wide. */
};

/* The size of a text within some width. */
struct extent {
    int width, lines;
    int above, below;   /* The furthest that any line's ink reaches from its baseline. */
    enum damage damage; /* That of the worst line. */
};

enum { UNLIMITED_HEIGHT = 1 << 30 };

/* A text with one pen and one way of breaking it. */
struct text_block {
    struct pen pen;
    const char *text;
    enum breaking breaking;
    bool trimmed; /* Its height is that of its ink, and not of whole lines. */

    /* Start these at zero. text_measure sets them. */
    struct extent extent;
    int height;
    int blank_top;               /* The rows that trimming took off the top. */
    int whole_lines;             /* Those that end within the height. */
    int first_above, last_below; /* The reach of the first and the last line's ink. */
    bool too_wide;
};

/* Returns whether all of it fits. It stops at `height`, so that hidden text costs nothing. */
bool text_measure(struct text_block *block, int width, int height);

/* With `mark_cuts`, an ellipsis stands for whatever is left out, and no line is shown in part. */
void text_draw_measured(struct canvas *canvas, const struct text_block *block,
                        const struct text_box *in, bool mark_cuts);

/* What follows the lines that `in` skips, or NULL. */
const char *text_skip(const struct pen *pen, const char *text, const struct text_box *in,
                      enum breaking breaking);

/* Measures and draws, for the overflows clip, ellipsis, wrap and tail. */
void text_draw(struct canvas *canvas, const char *text, const struct pen *pen,
               const struct text_box *in);

/* Draws the last lines of a log. The further lines of an entry are indented. */
void text_draw_log(struct canvas *canvas, const char *text, const struct pen *pen,
                   const struct text_box *in);

/* Where something of `size` starts within `room`. It is 0 for something that is too large. */
int align_within(enum align align, int size, int room);
