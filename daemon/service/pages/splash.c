#include "daemon/service/pages/splash.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/base/log.h"
#include "daemon/layout/page.h"
#include "daemon/service/pages/pages.h"
#include "proto/base/alloc.h"

/* If no page has that name, the setting is the text to show, unless it ends in .page or .json. */
static int make_items(struct items *items, const struct config *config,
                      const struct surface *surface, struct why *why)
{
    const char *splash = config->splash, *dot = strrchr(splash, '.');
    bool is_file = dot && (strcasecmp(dot, ".page") == 0 || strcasecmp(dot, ".json") == 0);
    char *name = is_file ? xstrndup(splash, dot - splash) : xstrdup(splash);
    int r = pages_read_named(name, config->folder, surface, items, why);

    free(name);
    if (r != -ENOENT || is_file)
        return r;
    items_put(items, page_saying(splash, NULL));
    return 0;
}

void splash_show(struct scene *scene, const struct config *config, usec_t now)
{
    struct drawing drawing = {.screen = "splash",
                              .priority = PRIORITY_NORMAL,
                              .ttl = config->splash_for,
                              .origin = FROM_SPLASH};
    struct why why;

    scene_remove_all(scene, FROM_SPLASH, now);
    if (!*config->splash)
        return;
    if (make_items(&drawing.items, config, &scene->surface, &why) < 0 ||
        !scene_draw(scene, &drawing, now, &why))
        log_warning("skipping the splash: %s", why.text);
    items_clear(&drawing.items);
}
