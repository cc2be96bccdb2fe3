/* A saved state, and the same bytes as a page, through to pixels. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

#include "daemon/pages/pages.h"
#include "daemon/store/state.h"
#include "proto/base/alloc.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct moment moment = {"boot", HOUR, 20000 * DAY};
    struct scene scene = fuzz_scene();
    char *text = fuzz_copy(data, size);
    FILE *file = must(fmemopen(text, MAX(size, 1), "r"));
    struct why why;

    state_read(&scene, &moment, file, &why);
    pages_add(&scene, "page", text, "fuzz", moment.now, &why);
    fuzz_exercise(&scene, moment.now);
    scene_clear(&scene);
    fclose(file);
    free(text);
    return 0;
}
