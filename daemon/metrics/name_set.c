#include "daemon/metrics/name_set.h"

#include <stdlib.h>

#include "proto/base/alloc.h"

void name_set_add(struct name_set *set, const char *name)
{
    buffer_printf(&set->names, " %s ", name);
}

bool name_set_has(const struct name_set *set, const char *name)
{
    char *word = xasprintf(" %s ", name);
    bool found = strstr(buffer_text(&set->names), word) != NULL;

    free(word);
    return found;
}

void name_set_replace(struct reader *reader, struct name_set *set, struct name_set *next)
{
    bool is_same = streq(buffer_text(&set->names), buffer_text(&next->names));
    char *names = buffer_take(&set->names), *rest = names;

    for (const char *name; !is_same && *(name = scan_word(&rest));)
        if (!name_set_has(next, name))
            publish_gone(reader, name);
    free(names);
    *set = *next;
    *next = (struct name_set){0};
}

void name_set_free(struct name_set *set)
{
    buffer_free(&set->names);
}
