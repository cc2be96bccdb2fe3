/* A saved state, and the same bytes as a page, through to pixels. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

#include "daemon/service/pages/pages.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct moment moment = {"boot", HOUR, 20000 * DAY};
    struct director director = {fuzz_scene()};
    char *text = fuzz_copy(data, size);
    struct why why;

    fuzz_restore(&director, &moment, text, size);
    /* What follows expects to find everything in the .state file. */
    for (struct screen *screen = director.scene.screens; screen; screen = screen->next)
        screen->kept = false;
    for (size_t i = 0; i < director.scene.facts.clients.count; i++)
        director.scene.facts.clients.at[i]->kept = false;
    pages_add(&director.scene, "page", text, "fuzz", moment.now, &why);
    fuzz_exercise(&director.scene, moment.now);
    scene_clear(&director.scene);
    free(text);
    return 0;
}
