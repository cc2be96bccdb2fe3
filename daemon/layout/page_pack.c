#include "daemon/layout/page_pack.h"

#include <stdlib.h>

#include "daemon/layout/item_names.h"
#include "daemon/layout/page.h"
#include "proto/base/alloc.h"

enum { UNPACKED_MOST = LIMIT_HELD / LIMIT_SCREENS * 3 / 4 };

int page_parse_with(struct item *page, const char *text, const cJSON *values, struct why *why)
{
    struct facts own = {0};
    const cJSON *json;

    cJSON_ArrayForEach (json, values) {
        struct value *value = values_put(&own.clients, json->string, NEVER);

        if (cJSON_IsString(json))
            value_set_text(value, json->valuestring);
        else
            value_set_number(value, json->valuedouble);
    }

    int line = page_parse(page, text, &own, why);
    values_clear(&own.clients);
    return line;
}

static void add_name(void *names, const char *name)
{
    buffer_add(names, name, strlen(name) + 1);
}

void page_pack(struct item *item)
{
    if (item->type != ITEM_PAGE || !item->text.string || item->digest ||
        item_weight(item) <= UNPACKED_MOST || item_spans_time(item))
        return;

    struct buffer names = {0};
    item_visit_names(item, add_name, &names);

    size_t hidden_at = names.length;
    item_visit_hidden_names(item, add_name, &names);

    struct page_digest *digest = xcalloc(1, sizeof *digest + names.length);
    *digest = (struct page_digest){0, item_qr_codes(item), hidden_at, names.length};
    memcpy(digest->names, buffer_text(&names), names.length);
    buffer_free(&names);

    size_t before = item_weight(item) + item_cache_weight(item);
    while (item->children.count)
        item_free(item_child(item, --item->children.count));
    free(item->children.at);
    item->children.at = NULL;
    item->digest = digest;

    size_t after = item_weight(item) + item_cache_weight(item);
    digest->cache_weight = MAX(before, after) - after;
}

struct item *page_unpack(const struct item *page)
{
    if (page->cache.composition)
        return item_share(page->cache.composition->lines);

    struct item *lines = item_new(ITEM_PAGE);
    cJSON *values = page->text.page_values ? must(cJSON_Parse(page->text.page_values)) : NULL;
    struct why why;

    page_parse_with(lines, page->text.string, values, &why);
    cJSON_Delete(values);
    return lines;
}
