#include "daemon/scene/slots.h"

#include <search.h>
#include <stdlib.h>

#include "daemon/values/condition_text.h"
#include "proto/base/alloc.h"

static int compare_slots(const void *a, const void *b)
{
    return strcmp(((const struct slot *)a)->id, ((const struct slot *)b)->id);
}

struct slot *slots_find(const struct slots *slots, const char *id)
{
    struct slot **found =
        slots && id ? tfind(&(struct slot){id}, &slots->by_id, compare_slots) : NULL;

    return found ? *found : NULL;
}

static void collect_children(struct slots *slots, const struct items *items,
                             const struct slot *parent)
{
    for (size_t i = 0; i < parent->item->children.count; i++) {
        const struct item *child = item_child(parent->item, i);
        struct slot slot = {child->id, child, parent->depth + 1,
                            parent->is_repeated || parent->item->each};

        if (slot.id && !items_find(items, slot.id) && !slots_find(slots, slot.id))
            must(tsearch(memcpy(xcalloc(1, sizeof slot), &slot, sizeof slot), &slots->by_id,
                         compare_slots));
        collect_children(slots, items, &slot);
    }
}

void slots_collect(struct slots *slots, const struct items *items)
{
    for (size_t i = 0; i < items->count; i++)
        collect_children(slots, items, &(struct slot){.item = items->at[i]});
}

static void free_slot(void *slot)
{
    item_free(((struct slot *)slot)->replacement);
    free(slot);
}

void slots_clear(struct slots *slots)
{
    tdestroy(slots->by_id, free_slot);
    *slots = (struct slots){0};
}

void slots_fill(struct slots *slots, struct slot *slot, struct item *item)
{
    item_free(slot->replacement);
    slot->replacement = item;
    slots->any_filled = true;
}

static struct condition *condition_copy(const struct condition *condition)
{
    return condition ? condition_from_field(condition->field) : NULL;
}

/* A row or column like this one, with no children. */
static struct item *empty_copy(const struct item *item)
{
    struct item *copy = item_new(item->type);
    char **texts[] = {&copy->id, &copy->each};

    *copy = *item;
    copy->children = (struct array){0};
    copy->cache = (struct item_cache){0};
    copy->owner.more_owners = 0;
    for (size_t i = 0; i < COUNT(texts); i++)
        *texts[i] = *texts[i] ? xstrdup(*texts[i]) : NULL;
    copy->when = condition_copy(item->when);
    copy->unless = condition_copy(item->unless);
    return copy;
}

/* A thread may be saving the item. So rows and columns are copied, and all
 * else is shared. */
static struct item *with_slots_filled(const struct slots *slots, struct item *item)
{
    const struct slot *slot = slots_find(slots, item->id);

    if (slot && slot->item == item && slot->replacement)
        return item_share(slot->replacement);
    if (item->type != ITEM_ROW && item->type != ITEM_COLUMN)
        return item_share(item);

    struct item *copy = empty_copy(item);
    for (size_t i = 0; i < item->children.count; i++)
        item_add_child(copy, with_slots_filled(slots, item_child(item, i)));
    return copy;
}

void slots_apply(const struct slots *slots, const struct items *items, struct items *more,
                 const struct surface *surface)
{
    struct items all = {0};

    for (size_t i = 0; i < items->count; i++)
        items_put(&all, with_slots_filled(slots, items->at[i]));
    items_append(&all, more, surface);
    *more = all;
}
