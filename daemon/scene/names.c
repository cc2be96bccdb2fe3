#include "daemon/scene/names.h"

void item_visit_names(const struct item *item, name_fn *visit, void *context)
{
    if (item->format)
        format_visit_names(item->format, visit, context);
    if (item->source)
        visit(context, item->source);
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
