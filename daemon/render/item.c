#include "daemon/render/item.h"

#include <math.h>
#include <stdlib.h>

#include "proto/base/alloc.h"

enum { SHORT_TEXT = 256, PAST_CYRILLIC = 0xD4 /* As a first byte of UTF-8. */ };
/* These are fixed numbers and not sizeof, so that what was within the limit always stays so. */
enum { ITEM_WEIGHT = 208, MEMO_WEIGHT = 2152 };
enum { POINT_WEIGHT = 32 }; /* More than its size, since each is an edge to draw. */

struct item item_blank(enum item_type type)
{
    bool is_page = type == ITEM_PAGE;

    return (struct item){.type = type,
                         .align = is_page ? UNSET : ALIGN_START,
                         .valign = is_page ? UNSET : ALIGN_START,
                         .overflow = is_page ? OVERFLOW_FIT : OVERFLOW_CLIP,
                         .w = UNSET,
                         .h = UNSET,
                         .size = UNSET,
                         .scale = UNSET,
                         .range = {NAN, NAN},
                         .fill = type == ITEM_GRAPH};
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

void composition_free(struct composition *composition)
{
    if (!composition)
        return;
    for (size_t i = 0; i < composition->count; i++)
        item_forget_memo(&composition->pieces[i].item);
    pool_free(&composition->pool);
    free(composition->pieces);
    free(composition->basis);
    free(composition);
}

bool item_is_laid_out(const struct item *item)
{
    return item->type >= ITEM_ROW;
}

void item_forget_memo(struct item *item)
{
    composition_free(item->composition);
    item->composition = NULL;
    if (item->memo) {
        free(item->memo->expanded);
        marquee_free(&item->memo->marquee);
    }
    free(item->memo);
    item->memo = NULL;
}

struct item *item_share(struct item *item)
{
    item->sharers++;
    return item;
}

void item_free(struct item *item)
{
    if (!item || item->sharers-- > 0)
        return;

    void *owned[] = {item->id,          item->points.at, item->data.at, item->delays.at,
                     item->values.at,   item->text,      item->format,  item->font,
                     item->source,      item->when,      item->unless,  item->each,
                     item->children.at, item->own,       item->shape};
    for (size_t i = 0; i < item->children.count; i++)
        item_free(item_child(item, i));
    for (size_t i = 0; i < COUNT(owned); i++)
        free(owned[i]);
    item_forget_memo(item);
    free(item);
}

/* It is long, or goes past Cyrillic and so is likely to need FreeType. */
static bool is_dear(const char *text)
{
    size_t length = 0;

    while (length < SHORT_TEXT && text[length] && (uint8_t)text[length] < PAST_CYRILLIC)
        length++;
    return text[length];
}

bool item_wants_memo(const struct item *item)
{
    return item->type == ITEM_QR || item->overflow >= OVERFLOW_FIT || item->format ||
           (item->text && is_dear(item->text));
}

static size_t size_of(const char *text)
{
    return text ? strlen(text) + 1 : 0;
}

size_t item_weight(const struct item *item)
{
    size_t strings = size_of(item->id) + size_of(item->font) + size_of(item->source) +
                     size_of(item->when) + size_of(item->unless) + size_of(item->each) +
                     size_of(item->own) + size_of(item->shape) +
                     size_of(item->text) * (item->overflow == OVERFLOW_SCROLL ? 2 : 1) +
                     (item->format ? size_of(item->format) + EXPANSION_MOST : 0);
    size_t arrays = item->points.count * POINT_WEIGHT + item->data.count +
                    item->delays.count * sizeof(usec_t) + item->values.count * sizeof(double);

    for (size_t i = 0; i < item->children.count; i++)
        arrays += item_weight(item_child(item, i));
    return ITEM_WEIGHT + strings + arrays + (item_wants_memo(item) ? MEMO_WEIGHT : 0);
}

int item_qr_codes(const struct item *item)
{
    int count = item->type == ITEM_QR;

    for (size_t i = 0; i < item->children.count; i++)
        count += item_qr_codes(item_child(item, i));
    return count;
}

static bool moves(const struct item *item)
{
    return item->delays.count > 1 || item->overflow == OVERFLOW_SCROLL || item_is_laid_out(item);
}

bool item_is_plain(const struct item *item)
{
    return !item->id && !item->blink && !item->format && !item->source && !item->when &&
           !item->unless && !moves(item);
}

/* Half of it is the same, from one end or the other, as when a figure in it has changed. */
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
    return moves(a) && moves(b) && is_similar(a->text, b->text) && is_similar(a->own, b->own) &&
           is_similar(a->format, b->format) && a->data.count == b->data.count &&
           (!a->data.count || memcmp(a->data.at, b->data.at, a->data.count) == 0);
}
