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

static void visit_gauge(const struct item *item, const struct member *member, name_fn *visit,
                        void *context)
{
    const struct gauge_fields *gauge = GAUGE_OF(item);
    const char *expressions[] = {gauge->source, gauge->low, gauge->high};

    for (size_t i = 0; i < COUNT(expressions); i++) {
        char *own = member && expressions[i] ? member_in_expression(expressions[i], member) : NULL;

        if (expressions[i])
            expression_visit_names(own ? own : expressions[i], visit, context);
        free(own);
    }
}

/* Not those of its children. */
static void visit_own_names(const struct item *item, name_fn *visit, void *context)
{
    if (TEXT_OF(item)->format)
        format_visit_names(item->text.format, visit, context);
    visit_gauge(item, NULL, visit, context);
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

    if (item->digest)
        visit_digest(item->digest, item->digest->hidden_at, item->digest->length, visit, context);
    if (item->type == ITEM_PAGE)
        visit_conditions(item, skip_stars, &visitor);
    if (item->wakes)
        item_visit_names(item->wakes, visit, context);
    if (item->type == ITEM_GRAPH || item->role == ROLE_GRAPH) {
        if (item->each)
            visit(context, item->each);
        visit_gauge(item, NULL, skip_stars, &visitor);
    }
    for (size_t i = 0; i < item->children.count; i++)
        item_visit_hidden_names(item_child(item, i), visit, context);
}

static void note_key(void *found, const char *name)
{
    *(bool *)found |= starts_with(name, "*.");
}

bool item_uses_keys(const struct item *item)
{
    bool found = false;

    visit_own_names(item, note_key, &found);
    for (size_t i = 0; i < item->children.count && !found; i++)
        found = item_uses_keys(item_child(item, i));
    return found;
}

static void visit_gauges(const struct item *item, const struct member *member,
                         const struct facts *facts, name_fn *visit, void *context)
{
    if (!item->each || member) {
        visit_gauge(item, member, visit, context);
        for (size_t i = 0; i < item->children.count; i++)
            visit_gauges(item_child(item, i), member, facts, visit, context);
        return;
    }

    struct members members;
    members_find(&members, item->each, item_uses_keys(item), facts);
    for (size_t i = 0; i < members.count; i++)
        visit_gauges(item, &(struct member){members.at[i], item->each}, facts, visit, context);
}

void item_visit_gauge_names(const struct item *item, const struct facts *facts, name_fn *visit,
                            void *context)
{
    if (item->digest && item->cache.composition) /* A packed page has lines only while in front. */
        item = item->cache.composition->lines;
    visit_gauges(item, NULL, facts, visit, context);
}
