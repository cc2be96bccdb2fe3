/* Measuring, breaking and drawing one line of prepared text. */
#pragma once

#include "daemon/render/font.h"
#include "daemon/render/meter.h"

enum { SCALE_MOST = 16 };

struct pen {
    struct fonts *fonts;
    const struct font *font;
    int scale;
    struct meter *meter; /* Once it is spent, every text seems to end. May be NULL. */
    int baseline, pitch; /* If not 0, every line has this ascent and this height. */
    bool in_page;        /* Then a line ends inside a number only if there is no other place. */
    bool keeps_numbers;  /* Then a number or an address that is too wide gets a line of its own. */
};

#define BREAK_MARKS ":/.-_," /* A word that is too long may be broken after one of these. */

enum breaking {
    BREAK_NEVER,
    BREAK_WORDS,
    BREAK_ANYWHERE, /* Between words if it can, then after punctuation, then inside a word. */
};

struct line_of_text {
    const char *start, *end;
    const char *next; /* The line after it, or NULL. */
    int width;
    int above, below; /* The reach of its ink from the baseline. */
    bool too_wide;    /* It could not be broken. It ends just past the limit. */
    bool is_number;   /* It is too wide because the pen keeps numbers. It ends with the number. */
    bool ellipsis;
    enum { READ_FROM_LEFT, READ_FROM_RIGHT, READ_AS_SEEN } reading; /* Of its paragraph. */
};

struct line_of_text line_take(const struct pen *pen, const char *text, int limit,
                              enum breaking breaking);

/* Whether a break at `at` would split a number, such as -1,250.5 or 12:30. */
bool line_splits_number(const char *text, const char *at);

/* Whether `at` is inside a word of hexadecimal digits with several dots or colons. */
bool line_splits_address(const char *text, const char *at);

/* Sets `reading`. `before` is the line above it in the same text, or NULL. */
void line_find_reading(struct line_of_text *line, const struct line_of_text *before);

/* Shortens the line until an ellipsis fits after it. */
void line_add_ellipsis(const struct pen *pen, struct line_of_text *line, int limit);

/* The rows that the line needs above and below its baseline. Glyphs from a fallback font may need
 * more than the font itself. */
int line_ascent(const struct pen *pen, const struct line_of_text *line);
int line_descent(const struct pen *pen, const struct line_of_text *line);

void line_draw(const struct pen *pen, const struct line_of_text *line, struct canvas *canvas, int x,
               int baseline, struct box clip);
