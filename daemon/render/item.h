/* One thing to draw. The fields are those of the protocol; an item owns all that it points to. */
#pragma once

#include "daemon/render/gauge.h"
#include "daemon/render/marquee.h"
#include "daemon/render/shapes.h"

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
};

enum { UNSET = -1, EXPANSION_MOST = 4096 };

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

    usec_t born; /* When its motion began. */
    struct memo *memo;
    size_t place; /* Among the items of its screen. */
    int sharers;  /* Owners besides the first. */
};

/* With every field at its default. */
struct item item_blank(enum item_type type);
struct item *item_new(enum item_type type);
void item_free(struct item *item);

/* Adds an owner, who must free it too. The protocol's fields never change once an item is on a
 * screen, so another thread may read them while it is saved. */
struct item *item_share(struct item *item);

bool item_wants_memo(const struct item *item);
void item_forget_memo(struct item *item);

/* The memory that it holds, or may come to hold. */
size_t item_weight(const struct item *item);

/* It looks the same for ever, and cannot be replaced. */
bool item_is_plain(const struct item *item);

/* Whether `b` goes on with the marquee or animation of `a`. */
bool item_continues(const struct item *a, const struct item *b);
