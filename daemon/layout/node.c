#include "daemon/layout/node.h"

#include "proto/base/alloc.h"

enum { PIECES_MOST = 8192 };

struct node *node_new(struct pool *pool, const struct item *like)
{
    struct node *node = pool_add(pool, xcalloc(1, sizeof *node));

    node->item = *like;
    node->shape = TEXT_OF(like)->shape;
    node->item.cache = (struct item_cache){0};
    node->measured_width = UNSET;
    return node;
}

struct node *node_add(struct node *parent, struct node *child)
{
    if (child)
        parent->last = *(parent->last ? &parent->last->next : &parent->first) = child;
    return parent;
}

struct item *pieces_add(struct pieces *pieces, const struct item *item, int sheet)
{
    if (pieces->count == pieces->capacity) {
        pieces->capacity = 2 * pieces->capacity + 16;
        pieces->at = xrealloc(pieces->at, pieces->capacity, sizeof *pieces->at);
    }
    pieces->render->meter.spent |= pieces->count >= PIECES_MOST;
    pieces->at[pieces->count] = (struct piece){*item, sheet, sheet};
    return &pieces->at[pieces->count++].item;
}

void pieces_repeat(struct pieces *pieces, size_t first)
{
    for (size_t i = first; i < pieces->count; i++)
        pieces->at[i].last = INT32_MAX;
}
