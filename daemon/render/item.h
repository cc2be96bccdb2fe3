/* One thing to draw. An item owns all that it points to. */
#pragma once

#include <math.h>

#include "daemon/render/gauge.h"
#include "daemon/render/marquee.h"
#include "daemon/render/shapes.h"
#include "daemon/values/condition.h"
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
    ITEM_PAGE_LINE, /* Not in the protocol: it is made from the text of a page. */
};

/* The types that share each member of the union in struct item. */
enum {
    SHAPE_TYPES =
        BIT(ITEM_PIXEL) | BIT(ITEM_LINE) | BIT(ITEM_RECT) | BIT(ITEM_CIRCLE) | BIT(ITEM_POLYGON),
    TEXT_TYPES = BIT(ITEM_TEXT) | BIT(ITEM_QR) | BIT(ITEM_PAGE),
    GAUGE_TYPES = BIT(ITEM_BAR) | BIT(ITEM_GRAPH) | BIT(ITEM_PAGE_LINE),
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
    ROLE_PICTURE,
    ROLE_QR,
};

enum { UNSET = -1, WAKE_LINES_MOST = 8 };

struct array {
    void *at;
    size_t count;
};

struct shape_fields {
    int x2, y2, radius;
    bool fill;
    struct array points; /* Of struct point. */
};

struct bitmap_fields {
    struct array data;   /* The bytes of all frames. */
    struct array delays; /* Of usec_t, one for each frame of an animation. */
};

struct text_fields {
    char *string, *format; /* Only one of the two is set. */
    char *font;            /* Or NULL. */
    int scale;             /* Or UNSET. */
    int overflow, margin;
    int qr_size;       /* Or UNSET, for "as large as fits". */
    char *page_values; /* The values that came with a page, as JSON. */
    char *warnings;    /* About the lines of a page, each ending with a newline. Or NULL. */
    char *shape; /* If one of those numbers is in a cell, the text to measure: see format_shape. */
};

struct gauge_fields {
    struct range range;
    struct array values; /* Of double. */
    char *source;        /* An expression to show instead. */
    char *low, *high;    /* Expressions for the ends of the range, or NULL. */
    usec_t span;         /* The time that a graph spans. With 0 it shows the last readings. */
    int style;
    bool fill;
    bool is_of_page; /* Then it shows where zero is, and a graph fits its samples, */
    bool is_rate;    /* unless its line shows the value as a rate. */
};

/* How layout has set a text. All zero for a text that the client placed itself. */
struct typeset {
    const struct font *font;
    int baseline;       /* Rows from the top to the first baseline. */
    int pitch;          /* Rows from one baseline to the next. */
    int skip;           /* Lines that earlier sheets have shown. */
    uint16_t cell;      /* Tells which cell of a page it shows. */
    bool may_scroll;    /* If it is too wide, it scrolls once in each turn. */
    bool keeps_numbers; /* It is wrapped, but never inside a number or an address. */
};

/* A text or QR code that is expensive to draw. It is valid while its string stays the same. */
struct drawn_text {
    char *expanded; /* For a format. */
    struct canvas ink;
    struct marquee marquee;
};

/* A number that a layout rests on. With a format, only that format's shape must stay the same. */
struct premise {
    const char *name, *format, *shape;
    double number;
    struct premise *next;
};

/* While values_revision stays the same, only these numbers can change a layout. */
struct premises {
    uint64_t revision;
    struct premise *first;
    size_t bytes; /* Of the texts that were looked at. */
    struct pool pool;
};

/* The result of layout: simple items, each with its place, on one or more sheets. */
struct composition {
    struct piece *pieces;
    size_t count;
    int sheets;
    char *cache_key;    /* Describes all that it depends on, other than the item and the panel. */
    struct pool pool;   /* Strings that layout made. The pieces borrow the others from the item. */
    struct item *lines; /* Of a packed page. */
    struct premises premises;
};

/* What drawing keeps to save time. It can be dropped at any moment. */
struct item_cache {
    struct composition *composition;
    struct drawn_text *text;
};

/* What is known about the lines of a packed page: see layout/page_pack.h. */
struct page_digest {
    size_t cache_weight;
    int qr_codes;
    size_t hidden_at, length; /* In `names`. */
    char names[]; /* Those that it uses, then those that it needs while hidden. Each has a NUL. */
};

/* What the item's owners record. */
struct item_ownership {
    usec_t started;  /* When its scrolling or animation began. */
    uint32_t index;  /* Among the items of its screen. */
    int more_owners; /* See item_share. */
};

struct item {
    /* What the protocol gives. These never change once the item is on a screen. */
    int type, color;
    int x, y, w, h; /* The sizes may be UNSET, for "to the edge". */
    int align, valign, grow;
    bool blink, optional;
    uint8_t role; /* Of a page's line, and of the cell of a picture. */
    char *id, *each;
    struct condition *when, *unless;
    struct array children; /* Of struct item *. A page holds lines, and a line holds cells. */
    struct item *wakes;    /* Its children are a page's wake lines. Or NULL. */
    union {
        struct text_fields text;
        struct gauge_fields gauge;
        struct shape_fields shape;
        struct bitmap_fields bitmap;
        struct {
            int index, scale;
        } icon;
        struct {
            int gap, padding;
        } flex; /* Of a row or a column. */
    };

    struct typeset typeset;
    struct item_cache cache;
    struct item_ownership owner;
    struct page_digest *digest; /* A packed page has this in place of its children. */
};

struct piece {
    struct item item;
    int first, last; /* The sheets that it is on. */
};

/* For code that takes an item of any type. The fields are all zero if it is of another type. */
#define TEXT_OF(item) (&item_or_zeros(item, TEXT_TYPES)->text)
#define GAUGE_OF(item) (&item_or_zeros(item, GAUGE_TYPES)->gauge)
#define SHAPE_OF(item) (&item_or_zeros(item, SHAPE_TYPES)->shape)
#define BITMAP_OF(item) (&item_or_zeros(item, BIT(ITEM_BITMAP))->bitmap)

const struct item *item_or_zeros(const struct item *item, unsigned types);

static inline struct item *item_child(const struct item *item, size_t index)
{
    return ((struct item **)item->children.at)[index];
}

static inline bool gauge_has_range(const struct gauge_fields *gauge)
{
    return !isnan(gauge->range.min) || !isnan(gauge->range.max) || gauge->low || gauge->high;
}

static inline bool item_needs_layout(const struct item *item)
{
    return item->type >= ITEM_ROW;
}

#define LOG_ID "log"
#define LOG_FONT "mono-8" /* One chip page a line: cheap to scroll. */

/* Whether it holds the lines of the log command. */
static inline bool item_is_log(const struct item *item)
{
    return TEXT_OF(item)->overflow == OVERFLOW_TAIL && item->id && streq(item->id, LOG_ID);
}

/* Both set every field to its default. */
struct item item_blank(enum item_type type);
struct item *item_new(enum item_type type);
void item_free(struct item *item);

/* Adds an owner, who must free it too. Another thread may then read the protocol's fields. */
struct item *item_share(struct item *item);

/* Takes the child. */
void item_add_child(struct item *item, struct item *child);

bool item_caches_text(const struct item *item);
void item_drop_cache(struct item *item);

/* What it counts against LIMIT_HELD, in bytes: the memory that it always holds, and about the most
 * that its cache adds while it is in front. */
size_t item_weight(const struct item *item);
size_t item_cache_weight(const struct item *item);

/* Whether it is or holds a graph with a span. */
bool item_spans_time(const struct item *item);

int item_qr_codes(const struct item *item);

/* Whether it always looks the same, and has no id by which to replace it. */
bool item_is_static(const struct item *item);

/* Whether `b` should continue the scrolling, the animation or the sheets of `a`. */
bool item_continues(const struct item *a, const struct item *b);
