#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

#include "daemon/metrics/metrics.h"
#include "daemon/state/restorer.h"
#include "daemon/state/snapshot.h"
#include "proto/base/alloc.h"

char *fuzz_copy(const uint8_t *data, size_t size)
{
    struct buffer copy = {0};

    buffer_add(&copy, data, size);
    return buffer_take(&copy);
}

struct scene fuzz_scene(void)
{
    static struct fonts *fonts;

    meter_step_limit = 200000; /* So that an input does the same on any machine. */
    if (!fonts)
        fonts = fonts_new();
    return (struct scene){.surface = {fonts, 72, 40}, .shift = MINUTE, .tag = metrics_readers_for};
}

static char *saved(const struct scene *scene, const struct moment *moment)
{
    char *text;
    size_t size;
    FILE *file = must(open_memstream(&text, &size));
    struct snapshot snapshot = snapshot_of_scene(scene, moment);

    snapshot_write(&snapshot, file);
    snapshot_clear(&snapshot);
    fclose(file);
    return text;
}

bool fuzz_restore(struct director *director, const struct moment *moment, char *text, size_t size)
{
    struct restorer restorer = {director, must(fmemopen(text, MAX(size, 1), "r")),
                                starts_with(text, "{\"format\":3")};

    while (restorer_step(&restorer, moment, 100))
        continue;
    fclose(restorer.file);
    return !*restorer.problem.text;
}

static size_t count_screens(const struct scene *scene)
{
    size_t count = 0;

    for (const struct screen *screen = scene->screens; screen; screen = screen->next)
        count += screen->origin == FROM_CLIENT;
    return count;
}

void fuzz_exercise(struct scene *scene, usec_t now)
{
    struct director restored = {fuzz_scene()};
    struct moment moment = {"boot", now};
    struct canvas canvas;

    scene_expire(scene, now + SECOND); /* Saved times are rounded. */
    for (struct screen *screen = scene->screens; screen; screen = screen->next) {
        scene_show(scene, screen, now);
        for (int i = 0; i < 2; i++) {
            scene_rotate(scene, now += i * 61500 * MILLISECOND);
            require(scene_render(scene, &canvas, now) > now || scene->front->cut_frames);
        }
    }

    char *text = saved(scene, &moment);
    require(fuzz_restore(&restored, &moment, text, strlen(text)));
    require(count_screens(&restored.scene) == count_screens(scene));
    require(restored.scene.facts.clients.count == scene->facts.clients.count);
    free(text);
    scene_clear(&restored.scene);
}
