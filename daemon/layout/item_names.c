#include "daemon/layout/item_names.h"

#include <stdlib.h>

#include "proto/base/alloc.h"

struct visiting {
    name_fn *visit;
    void *context;
};

/* A name with a star stands for the members of a list, which is visited itself. */
static void visit_name(void *context, const char *name)
{
    const struct visiting *visiting = context;

    if (name && !strchr(name, '*'))
        visiting->visit(visiting->context, name);
}

static void visit_conditions(const struct item *item, struct visiting *visiting)
{
    const char *conditions[] = {item->when, item->unless};

    for (size_t i = 0; i < COUNT(conditions); i++) {
        char *name = conditions[i] ? xstrndup(conditions[i], strcspn(conditions[i], "=")) : NULL;

        visit_name(visiting, name);
        free(name);
    }
}

void item_visit_names(const struct item *item, name_fn *visit, void *context)
{
    struct visiting visiting = {visit, context};

    if (item->format)
        format_visit_names(item->format, visit_name, &visiting);
    if (item->each)
        visit(context, item->each);
    visit_name(&visiting, item->source);
    visit_conditions(item, &visiting);
    for (size_t i = 0; i < item->children.count; i++)
        item_visit_names(item_child(item, i), visit, context);
}

struct tagging {
    unsigned (*tag)(const char *name);
    unsigned tags;
};

static void add_tag(void *context, const char *name)
{
    struct tagging *tagging = context;

    tagging->tags |= tagging->tag(name);
}

unsigned item_tags(const struct item *item, unsigned (*tag)(const char *name))
{
    struct tagging tagging = {tag};

    item_visit_names(item, add_tag, &tagging);
    return tagging.tags;
}

unsigned item_standing_tags(const struct item *item, unsigned (*tag)(const char *name))
{
    struct item needs = {0};
    unsigned tags = 0;

    for (size_t i = 0; i < item->children.count; i++)
        tags |= item_standing_tags(item_child(item, i), tag);
    if (item->type == ITEM_PAGE)
        needs = (struct item){.when = item->when, .unless = item->unless};
    else if (item->type == ITEM_GRAPH || item->role == ROLE_GRAPH)
        needs = (struct item){.source = item->source, .each = item->each};
    return tags | item_tags(&needs, tag);
}
