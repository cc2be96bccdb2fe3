/* A page file in any encoding, through layout to the pixels of each sheet, on several panels. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

#include "daemon/service/pages/pages.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"

enum { SHEETS_SEEN = 3, PANELS_TRIED = 3 };

static const struct {
    int width, height, seam;
} panels[] = {
    {128, 64, 16}, {96, 16}, {64, 128}, {128, 32}, {16, 96}, {128, 64, 48}, {64, 48}, {128, 128},
};

/* What the built-in pages ask for, so that their conditions hold and their lists have members. */
static void invent_values(struct values *values, const char *text)
{
    static const char *const numbers[] = {"cpu",   "mem",    "temp",   "disk",   "disk2", "battery",
                                          "fan.a", "temp.a", "temp.b", "net_rx", "uptime"};
    static const char *const texts[][2] = {
        {"ip", "2001:db8::1"},   {"ip.wg0", "10.0.0.1"},        {"time", "14:05"},
        {"disks", "disk disk2"}, {"disk2_label", "/mnt/media"},
    };

    for (size_t i = 0; i < COUNT(numbers); i++)
        value_set_number(values_put(values, numbers[i], NEVER), 17.5 * (double)(i * i) - 20);
    for (size_t i = 0; i < COUNT(texts); i++)
        value_set_text(values_put(values, texts[i][0], NEVER), texts[i][1]);
    value_set_text(values_put(values, "name", NEVER), text);
}

/* Layout is pure, so doing it again must give the same picture, unless either was cut short. */
static void draw_twice(struct scene *scene)
{
    struct canvas first, second;
    bool is_whole = !scene->front->cut_frames;

    scene_render(scene, &first, 0);
    is_whole &= !scene->front->cut_frames;
    scene_set_surface(scene, scene->surface);
    scene_render(scene, &second, 0);
    require(!is_whole || scene->front->cut_frames ||
            !memcmp(first.rows, second.rows, sizeof first.rows));
}

static void draw_sheets(struct scene *scene)
{
    struct canvas canvas;

    scene_render(scene, &canvas, 0);
    for (int i = 1; i < MIN(scene->front->sheets, SHEETS_SEEN); i++) {
        scene_previous(scene, 0);
        scene_render(scene, &canvas, 0);
        require(scene->front->sheet >= 0 && scene->front->sheet < scene->front->sheets);
    }
}

static void draw_on_panels(struct scene *scene, size_t choice)
{
    for (size_t i = choice; i < choice + PANELS_TRIED; i++) {
        size_t row = i % COUNT(panels);

        scene_set_surface(scene, (struct surface){scene->surface.fonts, panels[row].width,
                                                  panels[row].height, panels[row].seam});
        (i == choice ? draw_twice : draw_sheets)(scene);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct scene scene = fuzz_scene();
    struct buffer decoded = {0};
    struct why why;

    decode_text(data, size, &decoded);
    char *text = buffer_take(&decoded);

    invent_values(&scene.facts.metrics, text + strlen(text) - MIN(strlen(text), size % 64));
    if (pages_add(&scene, "page", text, "fuzz.page", 0, &why) < 0)
        require(starts_with(why.text, "fuzz.page:"));
    else if (scene.front)
        draw_on_panels(&scene, size);
    scene_clear(&scene);
    free(text);
    return 0;
}
