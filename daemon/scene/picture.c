#include "daemon/scene/picture.h"

#include <stdlib.h>

#include "daemon/base/notice.h"
#include "daemon/layout/layout.h"
#include "proto/base/alloc.h"

enum { TRIES = 8 }; /* After so many cut frames in a row, it stops trying again at once. */

static struct render new_render(const struct scene *scene, usec_t now)
{
    return (struct render){
        .fonts = scene->surface.fonts,
        .now = now,
        .since = scene->front_since,
        .dwell = scene->dwell,
        .facts = &scene->facts,
        .next = NEVER,
    };
}

/* Only the screen in front is worth the memory that makes drawing quick. A client's screen keeps
 * none of it, since the limit on memory does not count it. */
static void free_hidden_caches(const struct scene *scene)
{
    for (struct screen *screen = scene->screens; screen; screen = screen->next) {
        if (screen == scene->front || !screen->has_caches)
            continue;
        for (size_t i = 0; i < screen->items.count; i++)
            (screen->origin == FROM_CLIENT ? item_drop_cache
                                           : layout_free_caches)(screen->items.at[i]);
        screen->has_caches = false;
    }
}

static void lay_out(struct render *render, const struct scene *scene, struct screen *screen)
{
    free_hidden_caches(scene);
    screen->has_caches = true;
    render->cut_frames = screen->cut_frames;
    screen->sheets = 1;
    for (size_t i = 0; i < screen->items.count; i++) {
        struct item *item = screen->items.at[i];

        if (item_needs_layout(item) && !render->meter.spent && item_is_shown(item, &scene->facts)) {
            int sheets = layout_update(render, item, &scene->surface);

            screen->sheets = MAX(screen->sheets, sheets);
        }
    }
    screen->sheet = MIN(screen->sheet, screen->sheets - 1);
}

void scene_lay_out(const struct scene *scene, struct screen *screen)
{
    struct render render = new_render(scene, 0);

    lay_out(&render, scene, screen);
}

/* Returns whether to draw it again at once. The next frame can use what this one has cached, so it
 * gets further. */
static bool count_cut_frame(struct screen *screen, bool is_cut)
{
    if (!is_cut && !screen->cut_frames)
        return false;

    char *topic = xasprintf("cut %d %s", screen->origin, screen->name);
    screen->cut_frames = is_cut ? MIN(screen->cut_frames + 1, TRIES) : 0;
    if (is_cut)
        notice_set(topic,
                   "screen \"%s\" takes too long to draw, so part of it is missing; use fewer or "
                   "simpler items",
                   screen->name);
    else
        notice_clear(topic);
    free(topic);
    return is_cut && screen->cut_frames < TRIES;
}

void picture_forget(struct screen *screen)
{
    count_cut_frame(screen, false);
}

usec_t picture_shift(const struct scene *scene, struct canvas *canvas, bool takes_turns, usec_t now)
{
    struct screen *screen = scene->front;
    const struct items *items = &screen->items;
    bool roams = items->count == 1 && item_needs_layout(items->at[0]);
    int seam = roams && items->at[0]->type == ITEM_PAGE ? scene->surface.seam : 0;
    int64_t step = (now - scene->began) / scene->shift;

    if (roams && screen->priority == PRIORITY_BACKGROUND && takes_turns) {
        roam_apply(&screen->roam, canvas, seam, screen->visits, true);
        return NEVER;
    }
    if (roams)
        roam_apply(&screen->roam, canvas, seam, step, false);
    else
        shift_apply(&screen->shift, canvas, step);
    return scene->began + (step + 1) * scene->shift;
}

usec_t picture_draw(struct scene *scene, struct canvas *canvas, usec_t now)
{
    struct screen *front = scene->front;
    struct render render = new_render(scene, now);

    canvas_init(canvas, scene->surface.width, scene->surface.height);
    if (!front)
        return NEVER;
    lay_out(&render, scene, front);
    for (size_t i = 0; i < front->items.count && !render.meter.spent; i++)
        if (item_is_shown(front->items.at[i], &scene->facts))
            layout_draw(&render, canvas, front->items.at[i], front->sheet);
    scene->front_needs = render.time_needed;
    if (count_cut_frame(front, render.meter.spent))
        return now;
    return render.next;
}
