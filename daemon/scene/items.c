#include "daemon/scene/items.h"

#include <search.h>
#include <stdlib.h>

#include "daemon/layout/page_pack.h"
#include "proto/base/alloc.h"

enum { RUN_MOST = 64, RUN_WEIGHT_MOST = 32 << 10 };

static int compare_ids(const void *a, const void *b)
{
    return strcmp(((const struct item *)a)->id, ((const struct item *)b)->id);
}

static void do_nothing(void *item UNUSED)
{
}

/* Leaves the items themselves to the caller. */
static void free_list(struct items *items)
{
    tdestroy(items->by_id, do_nothing);
    free(items->at);
    *items = (struct items){0};
}

void items_clear(struct items *items)
{
    for (size_t i = 0; i < items->count; i++)
        item_free(items->at[i]);
    free_list(items);
}

struct item *items_find(const struct items *items, const char *id)
{
    struct item key = {.id = (char *)id};
    struct item **found = id ? tfind(&key, &items->by_id, compare_ids) : NULL;

    return found ? *found : NULL;
}

static void add_to_totals(struct items *items, const struct item *item)
{
    items->weight += item_weight(item);
    items->cache_weight += item_cache_weight(item);
    items->qr_codes += item_qr_codes(item);
}

static void remove_from_totals(struct items *items, const struct item *item)
{
    items->weight -= item_weight(item);
    items->cache_weight -= item_cache_weight(item);
    items->qr_codes -= item_qr_codes(item);
}

/* Pixels and lines are so quick to draw that they are merged even when the meter is spent. */
static bool may_merge(const struct items *items, const struct item *item)
{
    const struct shape_fields *shape = SHAPE_OF(item);
    bool is_slow = TEXT_OF(item)->string || shape->points.count || shape->radius || shape->fill ||
                   GAUGE_OF(item)->values.count || GAUGE_OF(item)->fill || item->type == ITEM_ICON;

    return item_is_static(item) && !(is_slow && items->merging.spent);
}

static void push(struct items *items, struct item *item)
{
    bool mergeable = may_merge(items, item);

    if (items->count == items->capacity) {
        items->capacity = 2 * items->capacity + 4;
        items->at = xrealloc(items->at, items->capacity, sizeof(struct item *));
    }
    item->owner.index = items->count++;
    items->at[item->owner.index] = item;
    add_to_totals(items, item);
    items->static_count = mergeable ? items->static_count + 1 : 0;
    items->static_weight =
        mergeable ? items->static_weight + item_weight(item) + item_cache_weight(item) : 0;
}

static struct item *bitmap_of(const struct canvas *canvas, enum color color)
{
    struct item *item = item_new(ITEM_BITMAP);

    item->w = canvas->width;
    item->h = canvas->height;
    item->color = color;
    item->bitmap.data.at = xcalloc(canvas->height, canvas_stride(canvas));
    item->bitmap.data.count = canvas_pack(canvas, item->bitmap.data.at);
    return item;
}

/* A run of items keeps, lights, darkens or inverts each pixel. Drawing it on a dark and on a lit
 * background shows which, and two bitmaps can then do the same. If that takes too long, the items
 * stay as they are. */
static void merge_run(struct items *items, const struct surface *surface)
{
    struct render render = {.fonts = surface->fonts};
    struct canvas on_dark, on_lit;
    size_t first = items->count - items->static_count;

    render.meter = items->merging.spent ? render.meter : items->merging;
    canvas_init(&on_dark, surface->width, surface->height);
    on_lit = on_dark;
    canvas_fill(&on_lit, canvas_box(&on_lit));
    for (size_t i = first; i < items->count; i++) {
        render_item(&render, &on_dark, items->at[i]);
        render_item(&render, &on_lit, items->at[i]);
    }
    items->merging = items->merging.spent ? items->merging : render.meter;
    items->static_count = items->static_weight = 0;
    if (render.meter.spent)
        return;
    while (items->count > first) {
        remove_from_totals(items, items->at[--items->count]);
        item_free(items->at[items->count]);
    }

    struct canvas covered = on_lit; /* Where the background makes no difference. */
    canvas_blend(&covered, &on_dark, COLOR_INVERT);
    canvas_paint(&covered, canvas_box(&covered), COLOR_INVERT);
    push(items, bitmap_of(&covered, COLOR_OFF));
    push(items, bitmap_of(&on_dark, COLOR_INVERT));
}

void items_put(struct items *items, struct item *item)
{
    struct item **entry = item->id ? must(tsearch(item, &items->by_id, compare_ids)) : &item;
    struct item *known = *entry;

    page_pack(item);
    if (known == item) {
        push(items, item);
        return;
    }
    remove_from_totals(items, known);
    add_to_totals(items, item);
    item->owner.started = item_continues(known, item) ? known->owner.started : item->owner.started;
    item->owner.index = known->owner.index;
    items->at[item->owner.index] = *entry = item;
    item_free(known);
}

void items_add(struct items *items, struct item *item, const struct surface *surface)
{
    items_put(items, item);
    if (items->static_count > RUN_MOST)
        merge_run(items, surface);
}

void items_append(struct items *items, struct items *more, const struct surface *surface)
{
    items->merging = more->merging;
    for (size_t i = 0; i < more->count; i++)
        items_add(items, more->at[i], surface);
    free_list(more);
    if (items->static_weight > RUN_WEIGHT_MOST)
        merge_run(items, surface);
}

struct items items_predict(const struct items *items, const struct items *more)
{
    struct items sum = {.weight = items->weight + more->weight,
                        .cache_weight = items->cache_weight + more->cache_weight,
                        .qr_codes = items->qr_codes + more->qr_codes};

    for (size_t i = 0; i < more->count; i++) {
        const struct item *known = items_find(items, more->at[i]->id);

        if (known)
            remove_from_totals(&sum, known);
    }
    return sum;
}
