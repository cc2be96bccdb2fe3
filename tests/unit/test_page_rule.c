/* A page never hides what it was given. Random pages are played on random panels, and every glyph
 * is watched on its way to the canvas: the linker sends those calls through this file. */
#include "tests/unit/unit.h"

#include <stdio.h>

#include "daemon/layout/page.h"
#include "daemon/scene/picture.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

#define FRAME (130 * MILLISECOND) /* A text scrolls four columns in this time. */
#define DWELL (3 * SECOND)

enum { PAGES = 1000, CODES = 0x10000, NUMBERS_MOST = 40, PARAGRAPH = 200 };
enum { RUN_LEAST = 3 }; /* Characters of a number that must be in sight together. */

/* What the page was given. No letter is used twice, so each can be found in the picture. */
static struct given {
    struct buffer text, values, letters;
    char numbers[NUMBERS_MOST][48];
    int number_count, value_count;
    uint32_t next_letter, next_kanji;
    bool is_optional;
} given;

/* What was drawn. */
static struct drawn {
    bool seen[CODES]; /* With all of its ink. */
    struct buffer
        runs; /* Such glyphs in their order. A newline parts those that are not neighbours. */
    struct canvas ink; /* Of the glyphs of this frame. */
    bool overlaps, uses_tiny;
    uint32_t code;
    struct glyph glyph;
    int pen_x, baseline;
} drawn;

static struct scene scene;

// NOLINTBEGIN(*-reserved-identifier,cert-dcl*): the linker chooses these names.
__typeof__(fonts_glyph) __real_fonts_glyph, __wrap_fonts_glyph;
__typeof__(canvas_stamp) __real_canvas_stamp, __wrap_canvas_stamp;

struct glyph __wrap_fonts_glyph(struct fonts *fonts, const struct font *font, uint32_t code)
{
    drawn.glyph = __real_fonts_glyph(fonts, font, code);
    drawn.code = code;
    drawn.uses_tiny |= streq(font->name, "4x6");
    return drawn.glyph;
}

/* Returns whether all of the glyph's ink is inside `clip`. */
static bool add_ink(struct bits bits, int left, int top, struct box clip)
{
    bool is_whole = true;

    for (int y = 0; y < bits.height; y++) {
        for (int x = 0; x < bits.width; x++) {
            struct box pixel = box_overlap(clip, (struct box){left + x, top + y, 1, 1});

            if (!(bits.data[y * bits.stride + x / 8] & 0x80 >> x % 8))
                continue;
            is_whole &= !box_is_empty(pixel);
            drawn.overlaps |= !box_is_empty(pixel) && canvas_get(&drawn.ink, pixel.x, pixel.y);
            canvas_fill(&drawn.ink, pixel);
        }
    }
    return is_whole;
}

void __wrap_canvas_stamp(struct canvas *canvas, struct bits bits, int x, int y, int scale,
                         struct box clip)
{
    __real_canvas_stamp(canvas, bits, x, y, scale, clip);
    if (!drawn.code || scale > 1)
        return;

    bool is_whole = add_ink(bits, x, y, box_overlap(clip, canvas_box(canvas)));
    if (!is_whole || x - drawn.glyph.left != drawn.pen_x || y + drawn.glyph.top != drawn.baseline)
        buffer_add_text(&drawn.runs, "\n");
    if (is_whole)
        utf8_add(&drawn.runs, drawn.code);
    drawn.seen[drawn.code % CODES] |= is_whole;
    drawn.pen_x = x - drawn.glyph.left + drawn.glyph.advance;
    drawn.baseline = y + drawn.glyph.top;
    drawn.code = 0;
}
// NOLINTEND(*-reserved-identifier,cert-dcl*)

/* Latin, Greek and Cyrillic letters, until they run out. */
static uint32_t new_letter(void)
{
    static const uint32_t ranges[][2] = {{'g', 'z'},     {'G', 'Z'},     {0xE0, 0xF6},
                                         {0xC0, 0xD6},   {0x3B1, 0x3C9}, {0x410, 0x44F},
                                         {0x100, 0x10E}, {0x14C, 0x17E}};
    uint32_t index = given.next_letter++;

    for (size_t i = 0; i < COUNT(ranges); index -= ranges[i][1] - ranges[i][0] + 1, i++)
        if (index <= ranges[i][1] - ranges[i][0])
            return ranges[i][0] + index;
    return 'a';
}

static void add_word(struct buffer *out)
{
    bool is_japanese = !roll(12);

    for (int left = 1 + roll(roll(5) ? 7 : 24); left > 0; left--) {
        uint32_t code = is_japanese ? 0x4E10 + given.next_kanji++ : new_letter();

        utf8_add(out, code);
        if (!given.is_optional)
            utf8_add(&given.letters, code);
    }
}

static void add_number(struct buffer *out)
{
    char *number = given.numbers[given.number_count];
    size_t size = sizeof given.numbers[0];

    if (!roll(8))
        snprintf(number, size, "2001:db8:%x:%x:%x:%x:%x:%x", roll(0x10000), roll(0x10000),
                 roll(0x10000), roll(0x10000), roll(0x10000), roll(0x10000));
    else if (!roll(8))
        snprintf(number, size, "%u%09u%09u", 1 + roll(999999999), roll(999999999), roll(999999999));
    else if (!roll(4))
        snprintf(number, size, "%u.%u.%u.%u", roll(256), roll(256), roll(256), roll(256));
    else if (roll(2))
        snprintf(number, size, "%s%u.%u", roll(2) ? "-" : "", roll(100000), 1 + roll(9));
    else
        snprintf(number, size, "%u", roll(roll(4) ? 1000 : 2000000000));
    buffer_add_text(out, number);
    given.number_count += !given.is_optional;
}

/* The side is written in the page, or is a value. */
static void add_side(void)
{
    struct buffer side = {0};

    if (roll(3))
        add_word(&side);
    else
        add_number(&side);
    for (int words = roll(2) * roll(4); words > 0; words--) {
        buffer_add_text(&side, " ");
        add_word(&side);
    }
    if (!roll(6)) { /* Inside a text, which may be a paragraph. */
        for (bool is_long = !roll(4); is_long && side.length <= PARAGRAPH;)
            buffer_add_text(&side, " a faded cafe");
        buffer_add_text(&side, " ");
        add_number(&side);
        buffer_add_text(&side, " ");
        add_word(&side);
    }
    if (roll(2)) {
        buffer_add_text(&given.text, side.data);
    } else {
        char name[16], *end;
        double number = strtod(buffer_text(&side), &end);

        snprintf(name, sizeof name, "v%d", given.value_count++);
        buffer_printf(&given.values, "%s=%s\n", name, side.data);
        buffer_printf(&given.text, "{%s}", name);

        struct value *value = values_put(&scene.facts.clients, name, NEVER);
        if (*end || number > 1e5 || number < -1e4 || strchr(buffer_text(&side), '.'))
            value_set_text(value, side.data);
        else
            value_set_number(value, number);
    }
    buffer_free(&side);
}

static void add_line(const char *word)
{
    bool has_gauge = streq(word, "bar") || streq(word, "graph");

    given.is_optional = !roll(5);
    buffer_printf(&given.text, "%s%s ", given.is_optional ? "maybe " : "", word);
    if (has_gauge && !roll(3)) {
        buffer_add_text(&given.text, "{gauge}\n");
        return;
    }
    add_side();
    if (has_gauge) {
        buffer_add_text(&given.text, " | {gauge}");
    } else if (roll(3)) {
        buffer_add_text(&given.text, " | ");
        add_side();
    }
    buffer_add_text(&given.text, "\n");
}

/* Returns whether the text has the whole panel. */
static bool invent_page(void)
{
    static const char *const words[] = {"title", "big",  "text", "note", "row",
                                        "row",   "stat", "stat", "bar",  "graph"};
    bool has_figure = !roll(8);

    value_set_number(values_put(&scene.facts.clients, "gauge", NEVER), roll(101));
    if (has_figure)
        buffer_add_text(&given.text,
                        scene.surface.height < 32 || roll(2) ? "icon fan\n" : "qr 1\n");
    if (roll(3))
        add_line("title");
    for (int lines = 1 + roll(5); lines > 0; lines--)
        add_line(words[roll(COUNT(words))]);
    return !has_figure;
}

static void check(bool holds, const char *fault, const char *detail)
{
    if (!holds)
        fail_msg("%s %s, at %dx%d in:\n%s%s", fault, detail, scene.surface.width,
                 scene.surface.height, given.text.data, buffer_text(&given.values));
}

static void draw_frame(usec_t now, usec_t *next)
{
    struct canvas canvas;

    canvas_init(&drawn.ink, scene.surface.width, scene.surface.height);
    *next = picture_draw(&scene, &canvas, now);
    check(!drawn.overlaps, "two glyphs", "overlap");
}

/* A bar's or a graph's pixels must not be those of a glyph. */
static void check_gauges(void)
{
    const struct composition *made = scene.front->items.at[0]->cache.composition;

    for (const struct piece *piece = made->pieces; piece < made->pieces + made->count; piece++) {
        const struct item *item = &piece->item;

        if (item->type == ITEM_TEXT || scene.front->sheet < piece->first ||
            scene.front->sheet > piece->last)
            continue;
        for (int y = item->y; y < item->y + item->h; y++)
            for (int x = item->x; x < item->x + item->w; x++)
                check(!canvas_get(&drawn.ink, x, y), "a glyph", "is in a bar, a graph or a code");
    }
}

/* Draws the frames of one turn, and returns when it ends. */
static usec_t play_turn(usec_t now)
{
    usec_t next;

    draw_frame(now, &next);
    check_gauges();

    usec_t end = scene_turn_ends(&scene);
    while ((now = MAX(next, now + FRAME)) < end)
        draw_frame(now, &next);
    return end;
}

static void show(const char *name, const char *text)
{
    struct drawing drawing = {.screen = name, .priority = UNSET};
    struct item *page = item_new(ITEM_PAGE);
    struct why why;

    page->text.overflow = OVERFLOW_FIT;
    page->align = page->valign = UNSET;
    check(page_parse(page, text, &(struct facts){0}, &why) == 0, "refused:", why.text);
    items_put(&drawing.items, page);
    assert_non_null(scene_draw(&scene, &drawing, 0, &why));
}

/* Until another screen has its turn. */
static void play_page(void)
{
    show("other", "text Other");
    show("page", given.text.data);
    for (usec_t now = 0; streq(scene.front->name, "page"); scene_rotate(&scene, now))
        now = play_turn(now);
}

static void check_letters(void)
{
    for (const char *at = buffer_text(&given.letters); *at;) {
        const char *letter = at;
        uint32_t code = utf8_next(&at);
        char text[8];

        snprintf(text, sizeof text, "%.*s", (int)(at - letter), letter);
        check(drawn.seen[code], "never seen:", text);
    }
}

/* A number that scrolls may be wider than its line, so it is looked for in overlapping parts. */
static void check_number(const char *number)
{
    for (const char *at = number; at == number || strlen(at) >= RUN_LEAST; at++) {
        char part[RUN_LEAST + 1];

        snprintf(part, sizeof part, "%s", at);
        check(strstr(buffer_text(&drawn.runs), part), "broken or shortened:", number);
    }
}

static unsigned no_tag(const char *name UNUSED)
{
    return 0;
}

static void forget_page(void)
{
    scene_clear(&scene);
    buffer_free(&given.text);
    buffer_free(&given.values);
    buffer_free(&given.letters);
    buffer_free(&drawn.runs);
    memset(&given, 0, sizeof given);
    memset(&drawn, 0, sizeof drawn);
}

TEST(all_is_seen_whole_and_nothing_overlaps)
{
    static const struct surface panels[] = {
        {NULL, 128, 64, 16}, {NULL, 128, 64, 48}, {NULL, 128, 32}, {NULL, 128, 32},
        {NULL, 128, 128},    {NULL, 96, 16},      {NULL, 72, 40},  {NULL, 64, 48},
        {NULL, 64, 32},      {NULL, 64, 128},     {NULL, 48, 64},  {NULL, 32, 128},
    };
    struct fonts *fonts = fonts_new();

    meter_step_limit = INT64_MAX;
    for (int i = 0; i < PAGES; i++) {
        scene =
            (struct scene){.surface = panels[roll(COUNT(panels))], .dwell = DWELL, .tag = no_tag};
        scene.surface.fonts = fonts;

        bool has_whole_panel = invent_page();
        play_page();
        check_letters();
        for (int n = 0; n < given.number_count; n++)
            check_number(given.numbers[n]);
        check(!drawn.uses_tiny || !has_whole_panel || scene.surface.width < 48, "the 4x6 font",
              "is used");
        forget_page();
    }
    fonts_free(fonts);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(all_is_seen_whole_and_nothing_overlaps)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
