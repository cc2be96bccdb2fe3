#include "daemon/layout/item_names.h"

#include <stdlib.h>

#include "proto/base/alloc.h"

struct name_visitor {
    name_fn *visit;
    void *context;
};

/* A name with a star means each member of a list. The list's own name is visited instead. */
static void visit_name(void *context, const char *name)
{
    const struct name_visitor *visitor = context;

    if (name && !strchr(name, '*'))
        visitor->visit(visitor->context, name);
}

void visit_format_and_name(const char *format, const char *name, name_fn *visit, void *context)
{
    struct name_visitor visitor = {visit, context};

    if (format)
        format_visit_names(format, visit_name, &visitor);
    visit_name(&visitor, name);
}

static void visit_conditions(const struct item *item, name_fn *visit, void *context)
{
    const char *conditions[] = {item->when, item->unless};

    for (size_t i = 0; i < COUNT(conditions); i++) {
        char *name = conditions[i] ? xstrndup(conditions[i], strcspn(conditions[i], "=")) : NULL;

        visit_format_and_name(NULL, name, visit, context);
        free(name);
    }
}

void item_visit_names(const struct item *item, name_fn *visit, void *context)
{
    if (item->each)
        visit(context, item->each);
    visit_format_and_name(TEXT_OF(item)->format, GAUGE_OF(item)->source, visit, context);
    visit_conditions(item, visit, context);
    for (size_t i = 0; i < item->children.count; i++)
        item_visit_names(item_child(item, i), visit, context);
}

void item_visit_hidden_names(const struct item *item, name_fn *visit, void *context)
{
    if (item->type == ITEM_PAGE)
        visit_conditions(item, visit, context);
    if (item->type == ITEM_GRAPH || item->role == ROLE_GRAPH) {
        if (item->each)
            visit(context, item->each);
        visit_format_and_name(NULL, item->gauge.source, visit, context);
    }
    for (size_t i = 0; i < item->children.count; i++)
        item_visit_hidden_names(item_child(item, i), visit, context);
}
