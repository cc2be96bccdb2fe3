#include "daemon/layout/resolve.h"

#include <stdlib.h>

#include "daemon/layout/item_names.h"
#include "daemon/layout/members.h"
#include "daemon/render/prepare.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

static bool holds(struct resolver *resolver, const struct condition *condition,
                  const struct member *member)
{
    struct condition own = member ? member_in_condition(condition, member) : *condition;
    bool result = condition_holds(&own, resolver->facts);

    premises_add_condition(&resolver->premises, &own, resolver->facts);
    if (member)
        condition_clear(&own);
    return result;
}

static bool is_shown(struct resolver *resolver, const struct item *item,
                     const struct member *member)
{
    return (!item->when || holds(resolver, item->when, member)) &&
           !(item->unless && holds(resolver, item->unless, member));
}

bool item_is_shown(const struct item *item, const struct facts *facts)
{
    return (!item->when || condition_holds(item->when, facts)) &&
           !(item->unless && condition_holds(item->unless, facts));
}

static void take_shape(struct resolver *resolver, struct node *node)
{
    struct buffer shape = {0};
    /* These need the exact text. */
    bool is_code = node->item.type == ITEM_QR || node->item.role == ROLE_PICTURE;

    (is_code ? format_expand : format_shape)(node->item.text.format, resolver->facts, &shape);
    premises_add_format(&resolver->premises, node->item.text.format,
                        is_code ? NULL : buffer_text(&shape), resolver->facts);
    buffer_printf(&resolver->cache_key, "%zu:", shape.length);
    buffer_add_text(&resolver->cache_key, buffer_text(&shape));
    node->shape = pool_add(&resolver->pool,
                           is_code ? buffer_take(&shape) : text_prepare(buffer_text(&shape)));
    meter_is_spent(resolver->meter, shape.length + strlen(node->item.text.format) / 8);
    buffer_free(&shape);
}

static void put_member_in_gauge(struct resolver *resolver, struct gauge_fields *gauge,
                                const struct member *member)
{
    char **expressions[] = {&gauge->source, &gauge->low, &gauge->high};

    for (size_t i = 0; i < COUNT(expressions); i++)
        if (*expressions[i])
            *expressions[i] =
                pool_add(&resolver->pool, member_in_expression(*expressions[i], member));
}

static void add_children(struct resolver *resolver, struct node *node, const struct member *member);

static struct node *resolve_one(struct resolver *resolver, const struct item *item,
                                const struct member *member)
{
    resolver->meter->spent |= ++resolver->nodes > NODES_MOST;
    if (meter_is_spent(resolver->meter, 8))
        return NULL;

    struct node *node = node_new(&resolver->pool, item);
    struct item *copy = &node->item;

    copy->typeset.cell = resolver->nodes;
    if (member && TEXT_OF(item)->format)
        copy->text.format =
            pool_add(&resolver->pool, member_in_format(item->text.format, member, resolver->facts));
    if (member && BIT(item->type) & GAUGE_TYPES)
        put_member_in_gauge(resolver, &copy->gauge, member);
    if (TEXT_OF(copy)->format)
        take_shape(resolver, node);
    if (copy->type == ITEM_TEXT && copy->text.string &&
        strnlen(copy->text.string, resolver->text_most + 1) > resolver->text_most)
        copy->text.string =
            pool_add(&resolver->pool,
                     xasprintf("%.*s…", (int)utf8_prefix(copy->text.string, resolver->text_most),
                               copy->text.string));
    add_children(resolver, node, member);
    return node;
}

static void add_if_shown(struct resolver *resolver, struct node *parent, const struct item *item,
                         const struct member *member)
{
    bool shown = is_shown(resolver, item, member);

    buffer_add_text(&resolver->cache_key, shown ? "+" : "-");
    if (shown)
        node_add(parent, resolve_one(resolver, item, member));
}

static void add_repeats(struct resolver *resolver, struct node *parent, const struct item *item)
{
    struct members members;

    item_find_members(item, resolver->facts, &members);
    for (size_t i = 0; i < members.count; i++) {
        buffer_printf(&resolver->cache_key, "{%s}", members.at[i]);
        add_if_shown(resolver, parent, item, &(struct member){members.at[i], item->each});
    }
    buffer_add_text(&resolver->cache_key, ";");
}

static void add_children(struct resolver *resolver, struct node *node, const struct member *member)
{
    for (size_t i = 0; i < node->item.children.count; i++) {
        const struct item *child = item_child(&node->item, i);

        if (meter_is_spent(resolver->meter, child->each ? METER_STRIDE : 1))
            return;
        if (child->each)
            add_repeats(resolver, node, child);
        else
            add_if_shown(resolver, node, child, member);
    }
}

struct node *resolve(struct resolver *resolver, const struct item *item)
{
    return resolve_one(resolver, item, NULL);
}
