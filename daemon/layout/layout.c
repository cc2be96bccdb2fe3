#include "daemon/layout/layout.h"

#include <stdlib.h>

#include "daemon/layout/design.h"
#include "daemon/layout/flex.h"
#include "daemon/layout/page_pack.h"
#include "proto/base/alloc.h"

enum { TEXT_LEAST = 128 }; /* Bytes of a text that are laid out however slow the machine is. */

enum { KEPT_MOST = 64 }; /* A hidden item keeps a layout of up to this many pieces. */

static int place_root(struct pieces *pieces, struct node *root, const struct surface *surface)
{
    const struct item *item = &root->item;
    struct box box = {0, 0, item->w == UNSET ? surface->width - item->x : item->w,
                      item->h == UNSET ? surface->height - item->y : item->h};

    return flex_place(pieces, root, box, 0);
}

static struct composition *compose(struct render *render, struct node *root,
                                   const struct surface *surface, struct resolver *resolver)
{
    struct composition *made = xcalloc(1, sizeof *made);
    struct pieces pieces = {render};

    made->cache_key = buffer_take(&resolver->cache_key);
    made->pool = resolver->pool;
    resolver->pool = (struct pool){0};
    made->sheets = root->item.type == ITEM_PAGE ? design_page(&pieces, root, surface, &made->pool)
                                                : place_root(&pieces, root, surface);
    made->pieces = xrealloc(pieces.at, MAX(pieces.count, 1), sizeof *pieces.at);
    made->count = pieces.count;
    return made;
}

static void keep_premises(struct composition *composition, struct premises premises)
{
    pool_free(composition ? &composition->premises.pool : &premises.pool);
    premises.revision = values_revision;
    if (composition)
        composition->premises = premises;
}

int layout_update(struct render *render, struct item *item, const struct surface *surface)
{
    if (item->cache.composition && premises_hold(&item->cache.composition->premises, render))
        return item->cache.composition->sheets;

    /* A machine that is too slow for all of a long text still shows its start. */
    struct resolver resolver = {render->facts, &render->meter,
                                MAX(LIMIT_LINE >> 3 * render->cut_frames, TEXT_LEAST)};
    struct item *lines = item->digest ? page_unpack(item) : NULL, whole = *item;

    whole.children = lines ? lines->children : item->children;

    struct node *root = resolve(&resolver, &whole);
    if (!render->meter.spent &&
        !(item->cache.composition &&
          streq(item->cache.composition->cache_key, buffer_text(&resolver.cache_key)))) {
        item_drop_cache(item);
        item->cache.composition = compose(render, root, surface, &resolver);
        item->cache.composition->lines = lines ? item_share(lines) : NULL;
        if (render->meter.spent)
            item_drop_cache(item);
    }
    keep_premises(render->meter.spent ? NULL : item->cache.composition, resolver.premises);
    buffer_free(&resolver.cache_key);
    pool_free(&resolver.pool);
    item_free(lines);
    return item->cache.composition ? item->cache.composition->sheets : 1;
}

void layout_draw(struct render *render, struct canvas *canvas, struct item *item, int sheet)
{
    const struct composition *composition = item->cache.composition;

    if (!item_needs_layout(item))
        render_item(render, canvas, item);
    if (!composition)
        return;
    sheet = MIN(sheet, composition->sheets - 1);
    for (size_t i = 0; i < composition->count; i++) {
        struct piece *piece = &composition->pieces[i];

        piece->item.owner.started = item->owner.started;
        if (sheet >= piece->first && sheet <= piece->last)
            render_item(render, canvas, &piece->item);
        else
            item_drop_cache(&piece->item);
    }
}

void layout_free_caches(struct item *item)
{
    struct composition *composition = item->cache.composition;

    if (composition && composition->count > KEPT_MOST)
        item_drop_cache(item);
    else
        for (size_t i = 0; composition && i < composition->count; i++)
            item_drop_cache(&composition->pieces[i].item);
}
