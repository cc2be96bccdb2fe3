#include "daemon/render/item.h"

#include <math.h>
#include <stdlib.h>

#include "proto/base/alloc.h"

enum { SHORT_TEXT = 256, PAST_CYRILLIC = 0xD4 /* As a first byte of UTF-8. */ };
/* These are fixed numbers and not sizeof, so that a screen that once was within the limit always
 * is. */
enum { ITEM_WEIGHT = 208, CACHE_WEIGHT = 2152 };
enum { POINT_WEIGHT = 32 }; /* More than its size, since each is an edge to draw. */

const struct item *item_or_zeros(const struct item *item, unsigned types)
{
    static const struct item zeros;

    return BIT(item->type) & types ? item : &zeros;
}

/* Only the first member of a union is sure to start at zero, and item_blank sets `gauge`. */
_Static_assert(sizeof(struct text_fields) >= sizeof(struct shape_fields) &&
                   sizeof(struct text_fields) >= sizeof(struct bitmap_fields),
               "text_fields must cover the other members");

struct item item_blank(enum item_type type)
{
    struct item item = {.type = type, .w = UNSET, .h = UNSET};

    if (BIT(type) & TEXT_TYPES)
        item.text = (struct text_fields){.scale = UNSET, .qr_size = UNSET};
    if (BIT(type) & GAUGE_TYPES)
        item.gauge = (struct gauge_fields){
            .range = {NAN, NAN}, .fill = type == ITEM_GRAPH, .is_of_page = type == ITEM_PAGE_LINE};
    if (type == ITEM_ICON)
        item.icon.scale = UNSET;
    if (type == ITEM_PAGE) {
        item.align = item.valign = UNSET;
        item.text.overflow = OVERFLOW_FIT;
    }
    return item;
}

struct item *item_new(enum item_type type)
{
    struct item *item = xcalloc(1, sizeof *item);

    *item = item_blank(type);
    return item;
}

void item_add_child(struct item *item, struct item *child)
{
    size_t count = item->children.count++;

    if (!(count & (count - 1))) /* The room doubles at each power of two. */
        item->children.at = xrealloc(item->children.at, MAX(2 * count, 1), sizeof(struct item *));
    ((struct item **)item->children.at)[count] = child;
}

void item_drop_cache(struct item *item)
{
    struct composition *composition = item->cache.composition;
    struct drawn_text *text = item->cache.text;

    if (composition) {
        for (size_t i = 0; i < composition->count; i++)
            item_drop_cache(&composition->pieces[i].item);
        pool_free(&composition->pool);
        item_free(composition->lines);
        pool_free(&composition->premises.pool);
        free(composition->pieces);
        free(composition->cache_key);
        free(composition);
    }
    if (text) {
        free(text->expanded);
        marquee_free(&text->marquee);
        free(text);
    }
    item->cache = (struct item_cache){0};
}

struct item *item_share(struct item *item)
{
    item->owner.more_owners++;
    return item;
}

void item_free(struct item *item)
{
    if (!item || item->owner.more_owners-- > 0)
        return;

    const struct text_fields *text = TEXT_OF(item);
    const struct gauge_fields *gauge = GAUGE_OF(item);
    const struct bitmap_fields *bitmap = BITMAP_OF(item);
    void *owned[] = {
        item->id,      gauge->low,        gauge->high,       text->warnings,
        item->each,    item->children.at, text->string,      text->format,
        text->font,    text->page_values, text->shape,       gauge->values.at,
        gauge->source, bitmap->data.at,   bitmap->delays.at, SHAPE_OF(item)->points.at};

    for (size_t i = 0; i < item->children.count; i++)
        item_free(item_child(item, i));
    for (size_t i = 0; i < COUNT(owned); i++)
        free(owned[i]);
    item_free(item->wakes);
    condition_free(item->when);
    condition_free(item->unless);
    item_drop_cache(item);
    free(item->digest);
    free(item);
}

/* It is long, or has characters above Cyrillic, which probably need FreeType. */
static bool is_slow_to_draw(const char *text)
{
    size_t length = 0;

    while (length < SHORT_TEXT && text[length] && (uint8_t)text[length] < PAST_CYRILLIC)
        length++;
    return text[length];
}

bool item_caches_text(const struct item *item)
{
    const struct text_fields *text = TEXT_OF(item);

    return item->type == ITEM_QR || text->overflow >= OVERFLOW_FIT || text->format ||
           (text->string && is_slow_to_draw(text->string));
}

static size_t size_of(const char *text)
{
    return text ? strlen(text) + 1 : 0;
}

static size_t condition_weight(const struct condition *condition)
{
    return condition ? size_of(condition->subject) + size_of(condition->limit.expression) +
                           size_of(condition->limit.text)
                     : 0;
}

static size_t text_weight(const struct text_fields *text)
{
    return size_of(text->font) + size_of(text->page_values) + size_of(text->shape) +
           size_of(text->string) + size_of(text->format);
}

size_t item_weight(const struct item *item)
{
    size_t weight = ITEM_WEIGHT + size_of(item->id) + condition_weight(item->when) +
                    condition_weight(item->unless) + size_of(item->each);

    weight += text_weight(TEXT_OF(item));
    weight += size_of(GAUGE_OF(item)->source) + GAUGE_OF(item)->values.count * sizeof(double);
    weight += size_of(GAUGE_OF(item)->low) + size_of(GAUGE_OF(item)->high);
    weight += BITMAP_OF(item)->data.count + BITMAP_OF(item)->delays.count * sizeof(usec_t);
    weight += item->wakes ? item_weight(item->wakes) : 0;
    weight += SHAPE_OF(item)->points.count * POINT_WEIGHT;
    weight += item->digest ? item->digest->length : 0;
    for (size_t i = 0; i < item->children.count; i++)
        weight += item_weight(item_child(item, i));
    return weight;
}

size_t item_cache_weight(const struct item *item)
{
    const struct text_fields *text = TEXT_OF(item);
    size_t weight = (item_caches_text(item) ? CACHE_WEIGHT : 0) +
                    (text->format ? EXPANSION_MOST : 0) +
                    (text->overflow == OVERFLOW_SCROLL ? size_of(text->string) : 0);

    weight += item->digest ? item->digest->cache_weight : 0;
    for (size_t i = 0; i < item->children.count; i++)
        weight += item_cache_weight(item_child(item, i));
    return weight;
}

bool item_spans_time(const struct item *item)
{
    bool found = GAUGE_OF(item)->span;

    for (size_t i = 0; i < item->children.count && !found; i++)
        found = item_spans_time(item_child(item, i));
    return found;
}

int item_qr_codes(const struct item *item)
{
    int count = item->digest ? item->digest->qr_codes : item->type == ITEM_QR;

    for (size_t i = 0; i < item->children.count; i++)
        count += item_qr_codes(item_child(item, i));
    return count;
}

static bool moves(const struct item *item)
{
    return BITMAP_OF(item)->delays.count > 1 || TEXT_OF(item)->overflow == OVERFLOW_SCROLL ||
           item_needs_layout(item);
}

bool item_is_static(const struct item *item)
{
    const struct gauge_fields *gauge = GAUGE_OF(item);

    return !item->id && !item->blink && !TEXT_OF(item)->format && !gauge->source && !gauge->low &&
           !gauge->high && !item->when && !item->unless && !moves(item);
}

/* At least half is the same, compared from the start or from the end. That is so when only a number
 * in the text has changed. */
static bool is_similar(const char *a, const char *b)
{
    if (!a || !b)
        return a == b;

    size_t a_length = strlen(a), b_length = strlen(b), from_start = 0, from_end = 0;
    for (size_t i = 0; i < MIN(a_length, b_length); i++) {
        from_start += a[i] == b[i];
        from_end += a[a_length - 1 - i] == b[b_length - 1 - i];
    }
    return 2 * MAX(from_start, from_end) >= MAX(a_length, b_length);
}

bool item_continues(const struct item *a, const struct item *b)
{
    const struct text_fields *a_text = TEXT_OF(a), *b_text = TEXT_OF(b);
    struct array a_bits = BITMAP_OF(a)->data, b_bits = BITMAP_OF(b)->data;

    return moves(a) && moves(b) && is_similar(a_text->string, b_text->string) &&
           is_similar(a_text->page_values, b_text->page_values) &&
           is_similar(a_text->format, b_text->format) && a_bits.count == b_bits.count &&
           (!a_bits.count || memcmp(a_bits.at, b_bits.at, a_bits.count) == 0);
}
