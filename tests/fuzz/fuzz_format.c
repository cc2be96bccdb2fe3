/* Text in any encoding as a format and as a value, through each kind of layout. */
#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/decode.h"
#include "proto/base/duration.h"

static void draw(struct scene *scene, const char *format, size_t choice)
{
    struct drawing drawing = {.screen = "main", .priority = UNSET};
    struct item *item = item_new(ITEM_TEXT);
    struct why why;

    item->text.format = xstrdup(format);
    item->text.overflow = choice % (OVERFLOW_SCROLL + 1);
    item->align = choice / 6 % (ALIGN_BLOCK + 1);
    items_add(&drawing.items, item, &scene->surface);
    require(scene_draw(scene, &drawing, 0, &why));
    fuzz_exercise(scene, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct scene scene = fuzz_scene();
    struct buffer decoded = {0};
    double number = 0;
    usec_t duration;
    struct why why;

    decode_text(data, size, &decoded);
    char *text = buffer_take(&decoded);
    require(!duration_parse(text, &duration) || (duration >= 0 && duration <= DURATION_MAX));

    memcpy(&number, data, MIN(size, sizeof number));
    value_set_number(values_put(&scene.facts.metrics, "n", NEVER), isfinite(number) ? number : 0);
    value_set_text(values_put(&scene.facts.metrics, "s", NEVER), text);
    draw(&scene, format_check(text, &why) == 0 ? text : "{s}", size);
    scene_clear(&scene);
    free(text);
    return 0;
}
