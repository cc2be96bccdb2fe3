#include "daemon/layout/node.h"

#include "proto/base/alloc.h"

struct node *node_new(struct pool *pool, const struct item *like)
{
    struct node *node = pool_add(pool, xcalloc(1, sizeof *node));

    node->item = *like;
    node->shape = TEXT_OF(like)->shape;
    node->item.cache = (struct item_cache){0};
    node->measured_in = UNSET;
    return node;
}

struct node *node_add(struct node *parent, struct node *child)
{
    if (child)
        parent->last = *(parent->last ? &parent->last->next : &parent->first) = child;
    return parent;
}
