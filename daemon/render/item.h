/* One thing to draw. The fields are those of the protocol; an item owns all that it points to. */
#pragma once

#include "daemon/render/gauge.h"
#include "daemon/render/marquee.h"
#include "daemon/render/shapes.h"
#include "daemon/values/format.h"
#include "proto/base/pool.h"

enum item_type {
    ITEM_PIXEL,
    ITEM_LINE,
    ITEM_RECT,
    ITEM_CIRCLE,
    ITEM_POLYGON,
    ITEM_BITMAP,
    ITEM_TEXT,
    ITEM_BAR,
    ITEM_GRAPH,
    ITEM_ICON,
    ITEM_QR,
    ITEM_ROW,
    ITEM_COLUMN,
    ITEM_PAGE,
};

/* The kinds of line in a page. */
enum line_role {
    ROLE_TITLE,
    ROLE_BIG,
    ROLE_TEXT,
    ROLE_NOTE,
    ROLE_ROW,
    ROLE_BAR,
    ROLE_STAT,
    ROLE_GRAPH,
    ROLE_ICON,
    ROLE_QR,
};

enum { UNSET = -1 };

struct array {
    void *at;
    size_t count;
};

/* A text or QR code that is dear to lay out, kept for as long as its string stays the same. */
struct memo {
    char *expanded; /* For a format. */
    struct canvas ink;
    struct marquee marquee;
};

/* How layout has set a text. All zero for one that was placed by hand. */
struct typeset {
    const struct font *font;
    int rise, pitch; /* From its top to the first baseline, and from there to the next. */
    int skip;        /* Lines that earlier sheets have shown. */
};

/* What layout has made of an item: ordinary items, each with its place. What is too long for the
 * panel goes on over several sheets. */
struct composition {
    struct piece *pieces;
    size_t count;
    int sheets;
    char *basis;      /* All that it depends on, besides the item and the panel. */
    struct pool pool; /* Strings of the pieces. The others are borrowed from the item. */
};

struct item {
    int type, color;
    bool blink, fill;
    char *id;
    int x, y, x2, y2, radius;
    int w, h, size;      /* Or UNSET, for "to the edge". */
    struct array points; /* Of struct point. */
    struct array data;   /* The bytes of all frames. */
    struct array delays; /* Of usec_t, one for each frame of an animation. */
    char *text, *format; /* One of them. */
    char *font;          /* Or NULL. */
    int scale;           /* Or UNSET. */
    int align, valign, overflow, margin;
    int icon;
    struct range range;
    struct array values; /* Of double. */
    char *source;
    int style;
    char *when, *unless, *each;
    int grow;
    bool optional;
    struct array children; /* Of struct item *. A page's are its lines, and theirs are cells. */
    int gap, padding;
    int role;
    char *own;   /* A page's own values, as JSON. */
    char *shape; /* What a cell's text is measured by, if it has one of those numbers in it. */

    struct typeset typeset;
    struct composition *composition;
    usec_t born; /* When its motion began. */
    struct memo *memo;
    size_t place; /* Among the items of its screen. */
    int sharers;  /* Owners besides the first. */
};

struct piece {
    struct item item;
    int first, last; /* The sheets that it is on. */
};

static inline struct item *item_child(const struct item *item, size_t index)
{
    return ((struct item **)item->children.at)[index];
}

/* With every field at its default. */
struct item item_blank(enum item_type type);
struct item *item_new(enum item_type type);
void item_free(struct item *item);

/* Adds an owner, who must free it too. The protocol's fields never change once an item is on a
 * screen, so another thread may read them while it is saved. */
struct item *item_share(struct item *item);

/* Takes the child. */
void item_add_child(struct item *item, struct item *child);

void composition_free(struct composition *composition);

/* It needs layout to be drawn. */
bool item_is_laid_out(const struct item *item);

bool item_wants_memo(const struct item *item);
void item_forget_memo(struct item *item);

/* The memory that it holds, or may come to hold. */
size_t item_weight(const struct item *item);

int item_qr_codes(const struct item *item);

/* It looks the same for ever, and cannot be replaced. */
bool item_is_plain(const struct item *item);

/* Whether `b` goes on with the marquee, the animation or the sheets of `a`. */
bool item_continues(const struct item *a, const struct item *b);
