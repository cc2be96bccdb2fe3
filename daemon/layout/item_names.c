#include "daemon/layout/item_names.h"

#include <stdlib.h>

#include "daemon/layout/members.h"

struct name_visitor {
    name_fn *visit;
    void *context;
};

static void skip_stars(void *context, const char *name)
{
    const struct name_visitor *visitor = context;

    if (!strchr(name, '*'))
        visitor->visit(visitor->context, name);
}

static void visit_conditions(const struct item *item, name_fn *visit, void *context)
{
    if (item->when)
        condition_visit_names(item->when, visit, context);
    if (item->unless)
        condition_visit_names(item->unless, visit, context);
}

static void visit_gauge(const struct item *item, name_fn *visit, void *context)
{
    const struct gauge_fields *gauge = GAUGE_OF(item);
    const char *expressions[] = {gauge->source, gauge->low, gauge->high};

    for (size_t i = 0; i < COUNT(expressions); i++)
        if (expressions[i])
            expression_visit_names(expressions[i], visit, context);
}

/* Not those of its children. */
static void visit_own_names(const struct item *item, name_fn *visit, void *context)
{
    if (TEXT_OF(item)->format)
        format_visit_names(item->text.format, visit, context);
    visit_gauge(item, visit, context);
    visit_conditions(item, visit, context);
}

static void visit_digest(const struct page_digest *digest, size_t at, size_t end, name_fn *visit,
                         void *context)
{
    for (; at < end; at += strlen(digest->names + at) + 1)
        visit(context, digest->names + at);
}

void item_visit_names(const struct item *item, name_fn *visit, void *context)
{
    struct name_visitor visitor = {visit, context};

    if (item->digest)
        visit_digest(item->digest, 0, item->digest->hidden_at, visit, context);
    if (item->each) {
        visit(context, item->each);
        visit = skip_stars;
        context = &visitor;
    }
    visit_own_names(item, visit, context);
    if (item->wakes)
        item_visit_names(item->wakes, visit, context);
    for (size_t i = 0; i < item->children.count; i++)
        item_visit_names(item_child(item, i), visit, context);
}

void item_visit_hidden_names(const struct item *item, name_fn *visit, void *context)
{
    struct name_visitor visitor = {visit, context};
    bool is_graph = item->type == ITEM_GRAPH || item->role == ROLE_GRAPH;

    if (item->digest)
        visit_digest(item->digest, item->digest->hidden_at, item->digest->length, visit, context);
    if (item->type == ITEM_PAGE)
        visit_conditions(item, skip_stars, &visitor);
    if (item->wakes)
        item_visit_names(item->wakes, visit, context);
    if (item->each && (is_graph || item_spans_time(item)))
        visit(context, item->each);
    if (is_graph)
        visit_gauge(item, skip_stars, &visitor);
    for (size_t i = 0; i < item->children.count; i++)
        item_visit_hidden_names(item_child(item, i), visit, context);
}

static void note_key(void *key, const char *name)
{
    if (!*(char *)key && starts_with(name, "*."))
        memcpy(key, name + 1, strlen(name));
}

static void find_key(const struct item *item, char key[LIMIT_NAME + 1])
{
    visit_own_names(item, note_key, key);
    for (size_t i = 0; i < item->children.count && !*key; i++)
        find_key(item_child(item, i), key);
}

void item_find_members(const struct item *item, const struct facts *facts, struct members *members)
{
    char key[LIMIT_NAME + 1] = "";

    find_key(item, key);
    members_find(members, item->each, key, facts);
}

static bool visit_with_member(const struct item *item, const struct member *member, gauge_fn *visit,
                              void *context)
{
    struct item copy = *item;
    char **expressions[] = {&copy.gauge.source, &copy.gauge.low, &copy.gauge.high};

    for (size_t i = 0; member && i < COUNT(expressions); i++)
        *expressions[i] = *expressions[i] ? member_in_expression(*expressions[i], member) : NULL;

    bool goes_on = visit(context, &copy);
    for (size_t i = 0; member && i < COUNT(expressions); i++)
        free(*expressions[i]);
    return goes_on;
}

static bool visit_gauges(const struct item *item, const struct member *member,
                         const struct facts *facts, gauge_fn *visit, void *context)
{
    bool goes_on = true;

    if (!item->each || member) {
        if (GAUGE_OF(item)->source || GAUGE_OF(item)->values.count)
            return visit_with_member(item, member, visit, context);
        for (size_t i = 0; i < item->children.count && goes_on; i++)
            goes_on = visit_gauges(item_child(item, i), member, facts, visit, context);
        return goes_on;
    }

    struct members members;
    item_find_members(item, facts, &members);
    for (size_t i = 0; i < members.count && goes_on; i++)
        goes_on =
            visit_gauges(item, &(struct member){members.at[i], item->each}, facts, visit, context);
    return goes_on;
}

void item_visit_gauges(const struct item *item, const struct facts *facts, gauge_fn *visit,
                       void *context)
{
    if (item->digest && item->cache.composition) /* A packed page has lines only while in front. */
        item = item->cache.composition->lines;
    visit_gauges(item, NULL, facts, visit, context);
}
