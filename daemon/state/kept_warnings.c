#include "daemon/state/kept_warnings.h"

#include <stdlib.h>

#include "daemon/base/notice.h"
#include "proto/base/alloc.h"

/* Each write of a thing adds a minute to its debt, which time pays back. A debt is held as a value
 * that expires when it is paid. */
#define DEBT_ALLOWED (20 * MINUTE)
#define DEBT_MOST (25 * MINUTE)

void rewrites_count(struct values *debts, const struct snapshot *written, usec_t now)
{
    for (size_t i = 0; i < written->count; i++) {
        if (!written->entries[i].has_changed)
            continue;

        char *name = record_describe(&written->entries[i].record);
        const struct value *debt = values_find(debts, name);
        usec_t paid_at = MAX(debt ? debt->expires : 0, now) + MINUTE;

        values_put(debts, name, MIN(paid_at, now + DEBT_MOST));
        free(name);
    }
}

usec_t rewrites_warn(struct values *debts, usec_t now)
{
    struct buffer names = {0};

    values_expire(debts, now);
    for (size_t i = 0; i < debts->count; i++)
        if (debts->at[i]->expires > now + DEBT_ALLOWED)
            buffer_add_listed(&names, debts->at[i]->name);
    if (names.length)
        notice_set("rewrites",
                   "a client keeps rewriting what is kept, which wears out an SD card; leave out "
                   "--keep for: %s",
                   names.data);
    else
        notice_clear("rewrites");

    usec_t next = names.length ? now + MINUTE : NEVER;
    buffer_free(&names);
    return next;
}

static bool is_cut_off(const struct item *item, const struct surface *surface)
{
    for (size_t i = 0; i < item->children.count; i++)
        if (is_cut_off(item_child(item, i), surface))
            return true;
    return item->type == ITEM_BITMAP &&
           (item->x + item->w > surface->width || item->y + item->h > surface->height);
}

void misfits_warn(const struct scene *scene)
{
    struct buffer names = {0};

    for (const struct screen *screen = scene->screens; screen; screen = screen->next) {
        for (size_t i = 0; screen->kept && i < screen->items.count; i++) {
            if (is_cut_off(screen->items.at[i], &scene->surface)) {
                buffer_add_listed(&names, screen->name);
                break;
            }
        }
    }
    if (names.length)
        notice_set("misfits",
                   "a kept image does not fit the panel of %dx%d, so part of it is missing; draw "
                   "or clear these screens: %s",
                   scene->surface.width, scene->surface.height, names.data);
    else
        notice_clear("misfits");
    buffer_free(&names);
}
