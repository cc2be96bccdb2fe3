/* A saved state, and the same bytes as saved graphs and as a page, through to pixels. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

#include "daemon/scene/recorder.h"
#include "daemon/service/pages/pages.h"
#include "daemon/state/trend_file.h"

/* Whatever was read must be written so that it can be read again. */
static void save_and_load(const struct trends *trends)
{
    struct buffer file = {0};
    struct trends again = {0};
    struct why why;

    trend_file_write(trends, &file);
    if (trend_file_read(&again, file.data, &why) < 0 && trends->saved < 100000 * DAY)
        abort();
    trends_clear(&again);
    buffer_free(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct moment moment = {"boot", HOUR, 20000 * DAY};
    struct director director = {fuzz_scene()};
    char *text = fuzz_copy(data, size);
    struct trends trends = {0};
    struct why why;

    trend_file_read(&trends, text, &why);
    director.scene.facts.trends = &trends;
    fuzz_restore(&director, &moment, text, size);
    /* What follows expects to find everything in the .state file. */
    for (struct screen *screen = director.scene.screens; screen; screen = screen->next)
        screen->kept = false;
    for (size_t i = 0; i < director.scene.facts.clients.count; i++)
        director.scene.facts.clients.at[i]->kept = false;
    pages_add(&director.scene, "page", text, "fuzz", moment.now, &why);
    recorder_update(&director.scene, moment.now, moment.now, moment.wall);
    fuzz_exercise(&director.scene, moment.now);
    recorder_update(&director.scene, 2 * moment.now, 2 * moment.now, moment.wall);
    save_and_load(&trends);
    trends_clear(&trends);
    scene_clear(&director.scene);
    free(text);
    return 0;
}
