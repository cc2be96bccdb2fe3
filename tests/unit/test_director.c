/* Screens, rules and panel care on a clock of the test's own. */
#include "tests/unit/unit.h"

#include <stdio.h>

#include "daemon/scene/director.h"
#include "daemon/service/input/actions.h"
#include "daemon/service/pages/pages.h"
#include "proto/base/alloc.h"

#define MARCH_28_NOON (1774699200 * SECOND) /* 2026, UTC: the eve of Europe's summer time. */
#define EUROPE "CET-1CEST,M3.5.0,M10.5.0/3"

enum { FAST_MACHINE = 5000000 }; /* Steps of the meter in a frame. */

static struct {
    struct config *config;
    struct director director;
    struct canvas canvas;
    usec_t now, wall, next;
} world;

static struct scene *const scene = &world.director.scene;
static const struct care_verdict *const verdict = &world.director.verdict;

static unsigned no_tag(const char *name UNUSED)
{
    return 0;
}

static void update(void)
{
    usec_t due = director_advance(&world.director, world.now, world.wall);
    usec_t moves = scene_render(scene, &world.canvas, world.now);

    world.next = MIN(due, moves);
    assert_true(world.next > world.now);
}

/* Updates only when asked to, as the daemon does. */
static void pass(usec_t time)
{
    for (usec_t end = world.now + time; world.now < end;) {
        usec_t step = MIN(world.next, end) - world.now;

        world.now += step;
        world.wall += step;
        if (world.now == world.next)
            update();
    }
}

static int end_world(void **state UNUSED)
{
    scene_clear(scene);
    fonts_free(scene->surface.fonts);
    config_free(world.config);
    memset(&world, 0, sizeof world);
    meter_step_limit = FAST_MACHINE;
    return 0;
}

static void begin(const char *lines)
{
    char *text = xasprintf("[panel]\nmodel = ssd1306-128x64\n%s", lines);
    struct why why;

    end_world(NULL);
    setenv("TZ", EUROPE, 1);
    struct config *config = world.config = must(config_parse(text, "/nowhere/test.conf", &why));
    const struct setup *setup = &config->panel.setup;
    *scene = (struct scene){
        .surface = {fonts_new(), setup_width(setup), setup_height(setup), setup_seam(setup)},
        .dwell = config->dwell,
        .shift = config->shift,
        .tag = no_tag};
    world.director.care.config = config->care;
    world.director.brightness = config->brightness;
    director_set_rules(&world.director, config->rules, config->rule_count, 0);
    world.wall = MARCH_28_NOON;
    update();
    free(text);
}

static void draw_item(const char *name, enum priority priority, usec_t ttl, struct item *item)
{
    struct drawing drawing = {.screen = name, .priority = priority, .ttl = ttl};
    struct why why;

    items_add(&drawing.items, item, &scene->surface);
    assert_non_null(director_draw(&world.director, &drawing, false, world.now, &why));
    update();
}

static struct item *block(struct box box)
{
    struct item *item = item_new(ITEM_RECT);

    *item = (struct item){
        .type = ITEM_RECT, .shape.fill = true, .x = box.x, .y = box.y, .w = box.w, .h = box.h};
    return item;
}

static void draw(const char *name, enum priority priority, usec_t ttl)
{
    draw_item(name, priority, ttl, block((struct box){10, 10, 4, 4}));
}

static void set(const char *name, double number)
{
    value_set_number(values_put(&scene->facts.metrics, name, NEVER), number);
    update();
}

static void set_text(const char *name, const char *text)
{
    value_set_text(values_put(&scene->facts.metrics, name, NEVER), text);
}

static void press(bool is_long)
{
    struct button_setting button = button_setting_plain(&(struct line){0});
    enum rest rest = actions_wake(&world.director, world.now);

    actions_take(&world.director, &button, is_long ? GESTURE_HOLD : GESTURE_PRESS, rest, world.now);
    update();
}

static const char *front(void)
{
    return scene->front ? scene->front->name : "";
}

TEST(a_ttl_of_thirty_days_runs_from_the_last_draw)
{
    begin("[care]\nshift = off");
    draw("a", PRIORITY_NORMAL, 30 * DAY);
    pass(29 * DAY);
    draw("a", PRIORITY_NORMAL, 30 * DAY);
    pass(30 * DAY - 1);
    assert_string_equal(front(), "a");
    pass(1);
    assert_string_equal(front(), "");
}

/* Its end is a block of six columns, and nothing else of it is lit. */
static void draw_marquee(int longer)
{
    struct item *item = item_new(ITEM_TEXT);

    item->text.overflow = OVERFLOW_SCROLL;
    item->text.string = xasprintf("%*s█", 40 + longer, "");
    draw_item("long", PRIORITY_NORMAL, 0, item);
}

TEST(a_marquee_is_seen_to_its_end_before_the_page_turns)
{
    for (usec_t delay = 0; delay < 3 * SECOND; delay += 2900 * MILLISECOND) {
        bool end_seen = false;

        begin("[status]\ndwell = 3s\n[care]\nshift = off");
        draw("other", PRIORITY_NORMAL, 0);
        draw("long", PRIORITY_NORMAL, 0);
        pass(delay);
        for (int step = 0; streq(front(), "long"); step++, pass(100 * MILLISECOND)) {
            draw_marquee(step % 2); /* A script that keeps changing it a little. */
            end_seen |= canvas_extent(&world.canvas).w == 6;
            assert_true(world.now < MINUTE);
        }
        assert_true(end_seen);
    }
}

TEST(brief_screens_rob_nobody_of_a_turn)
{
    for (int round = 0; round < 100; round++) {
        enum priority priority = PRIORITY_NORMAL + roll(2);
        usec_t ttl = (1 + roll(15)) * SECOND, gap = (1 + roll(15)) * SECOND;
        bool seen[256] = {0};

        begin("");
        draw("0", PRIORITY_NORMAL, 0);
        draw("1", PRIORITY_NORMAL, 0);
        draw("2", PRIORITY_NORMAL, 0);
        for (; world.now < 20 * MINUTE; pass(SECOND / 2)) {
            if (world.now % (ttl + gap) == 0)
                draw("3", priority, ttl);
            if (world.now > 10 * MINUTE)
                seen[(unsigned char)*front()] = true;
        }
        assert_true(seen['0'] && seen['1'] && seen['2'] && seen['3']);
    }
}

TEST(by_default_it_dims_but_never_goes_dark)
{
    begin("");
    draw("a", PRIORITY_NORMAL, 0);
    pass(10 * MINUTE - 1);
    assert_int_equal(verdict->brightness, 50);
    draw("a", PRIORITY_NORMAL, 0);
    set("cpu", 1);
    for (pass(1); world.now < 31 * DAY; pass(HOUR))
        assert_true(verdict->brightness == 10 && !verdict->asleep && !verdict->invert);
    draw("b", PRIORITY_NORMAL, 0);
    assert_int_equal(verdict->brightness, 50);
}

TEST(idle_sleep_of_thirty_days)
{
    begin("[care]\nsleep_after = 30d\ndim_after = off");
    pass(30 * DAY - 1);
    assert_true(!verdict->asleep && verdict->brightness == 50);
    pass(1);
    assert_true(verdict->asleep && world.next == NEVER);
    draw("alarm", PRIORITY_ALERT, 0);
    assert_false(verdict->asleep);
}

TEST(glances_and_inversion_keep_time)
{
    begin("[care]\nglance_every = 5min\ninvert_every = 1h");
    for (int second = 0; second < 24 * 3600; second++, pass(SECOND)) {
        assert_int_equal(verdict->asleep, second % 300 >= 15);
        assert_int_equal(verdict->invert, second / 3600 % 2);
    }
}

TEST(night_crosses_midnight_and_both_changes_of_summer_time)
{
    begin("[care]\nnight = 22:00-02:30\nnight_brightness = 0");
    for (; world.now < 220 * DAY; pass(10 * MINUTE)) {
        time_t seconds = world.wall / SECOND;
        struct tm local;

        localtime_r(&seconds, &local);
        int minute = local.tm_hour * 60 + local.tm_min;
        assert_int_equal(verdict->asleep, minute >= 22 * 60 || minute < 150);
    }
}

TEST(the_night_may_have_several_windows)
{
    begin("[care]\nnight = 10pm to 7:30 am, 12-13 and 12:30-14:00 09:00-09:01\n"
          "night_brightness = 0");
    for (int minute = 13 * 60; minute < 24 * 60; minute++, pass(MINUTE))
        assert_int_equal(verdict->asleep, minute < 14 * 60 || minute >= 22 * 60);
    pass(23 * HOUR); /* The day on which summer time begins. */
    for (int minute = 0; minute < 13 * 60; minute++, pass(MINUTE))
        assert_int_equal(verdict->asleep, minute < 450 || minute == 9 * 60 || minute >= 12 * 60);
}

TEST(an_alert_keeps_it_from_idle_sleep_but_not_from_the_night_or_the_button)
{
    begin("[care]\nsleep_after = 20min\nnight = 22-23\nnight_brightness = 0\n"
          "[alerts]\nraid = raid_degraded above 0");
    set("raid_degraded", 1);
    for (pass(HOUR); world.now < 9 * HOUR; pass(MINUTE))
        assert_true(!verdict->asleep && verdict->brightness == 10);
    assert_true(verdict->asleep);
    pass(HOUR);
    assert_false(verdict->asleep);
    set("raid_degraded", 0);
    pass(5 * SECOND);
    assert_true(verdict->asleep);

    begin("[care]\nglance_every = 5min");
    draw("alarm", PRIORITY_ALERT, 0);
    pass(2 * MINUTE);
    assert_false(verdict->asleep);
    press(true);
    assert_true(verdict->asleep);
}

TEST(a_change_of_address_wakes_it)
{
    begin("[care]\nsleep_after = 1min");
    values_put(&scene->facts.metrics, "ip", NEVER);
    const char *addresses[] = {"10.0.0.2", "10.0.0.2", "10.0.0.3"};
    for (size_t i = 0; i < COUNT(addresses); i++) {
        pass(MINUTE);
        assert_true(verdict->asleep);
        set_text("ip", addresses[i]);
        update();
        assert_int_equal(verdict->asleep, i == 1);
    }
}

TEST(a_stepped_clock_moves_the_night_and_nothing_else)
{
    begin("[care]\nnight = 22:00-07:00");
    draw("a", PRIORITY_NORMAL, HOUR);
    world.wall += 3650 * DAY + 12 * HOUR;
    update();
    assert_int_equal(verdict->brightness, 5);
    world.wall = 12 * HOUR;
    update();
    assert_int_equal(verdict->brightness, 50);
    assert_string_equal(front(), "a");
}

TEST(at_night_an_alert_lights_the_panel_but_a_new_screen_does_not)
{
    begin("[care]\nnight = 12:00-18:00\nnight_brightness = 0");
    draw("a", PRIORITY_NORMAL, 0);
    assert_true(verdict->asleep);
    draw("alarm", PRIORITY_ALERT, 0);
    assert_false(verdict->asleep);
    pass(MINUTE);
    assert_true(verdict->asleep);
}

TEST(the_button_wakes_then_dismisses_then_turns)
{
    begin("[status]\ndwell = off");
    draw("a", PRIORITY_NORMAL, 0);
    draw("b", PRIORITY_NORMAL, 0);
    draw("alarm", PRIORITY_ALERT, 0);
    pass(HOUR);
    const char *fronts[] = {"alarm", "b", "a"};
    for (size_t i = 0; i < COUNT(fronts); i++) {
        press(false);
        assert_string_equal(front(), fronts[i]);
        assert_int_equal(verdict->brightness, 50);
    }
    press(true);
    assert_true(verdict->asleep);
    press(true);
    assert_false(verdict->asleep);
}

static void add_page(const char *name)
{
    struct why why;

    assert_int_equal(pages_add(scene, name, "big {n}", "test.page", world.now, &why), 0);
}

TEST(a_glance_starts_at_the_first_page)
{
    begin("[status]\ndwell = 10s\n[care]\nglance_every = 310s");
    add_page("first");
    add_page("second");
    add_page("third");
    for (pass(310 * SECOND); world.now < HOUR; pass(300 * SECOND)) {
        assert_false(verdict->asleep);
        assert_string_equal(front(), "first");
        pass(10 * SECOND);
        assert_string_equal(front(), "second");
    }
}

TEST(a_press_brings_a_covered_page_forward_for_one_dwell)
{
    const char *settings[] = {"[status]\ndwell = 10s", "[status]\ndwell = off"};

    for (size_t i = 0; i < COUNT(settings); i++) {
        begin(settings[i]);
        add_page("first");
        add_page("second");
        draw("cover", PRIORITY_NORMAL, 0);
        for (int presses = 1; presses <= 2; presses++) {
            pass(MINUTE);
            for (int n = 0; n < presses; n++, pass(10 * SECOND - 1))
                press(false);
            assert_string_equal(front(), presses == 1 ? "first" : "second");
            pass(1);
            assert_string_equal(front(), "cover");
        }
    }
}

TEST(a_rule_waits_and_does_not_flap)
{
    begin("[alerts]\nheat = temp above 80 for 30s clear 75");
    for (int i = 0; i < 100; i++, pass(20 * SECOND)) {
        set("temp", i % 2 ? 79 : 85);
        assert_string_equal(front(), "");
    }
    set("temp", 85);
    pass(30 * SECOND);
    for (int i = 0; i < 100; i++, pass(MINUTE)) {
        set("temp", i % 2 ? 76 : 81);
        assert_string_equal(front(), "alert-heat");
    }
    set("temp", 75);
    pass(30 * SECOND);
    assert_string_equal(front(), "");
}

TEST(a_dismissed_rule_stays_quiet_until_it_happens_again)
{
    begin("[alerts]\nlow = ups below 20");
    pass(HOUR);
    assert_string_equal(front(), "");
    set("ups", 10);
    press(false);
    pass(HOUR);
    assert_string_equal(front(), "");
    set("ups", 90);
    pass(MINUTE);
    set("ups", 10);
    assert_string_equal(front(), "alert-low");
}

TEST(the_shift_never_clips)
{
    for (int round = 0; round < 200; round++) {
        struct box box = {roll(4), roll(3), 121 + roll(5), 60 + roll(3)};

        begin("");
        draw_item("a", PRIORITY_NORMAL, 0, block(box));
        for (int minute = 0; minute < 16; minute++, pass(MINUTE)) {
            struct box seen = canvas_extent(&world.canvas);

            assert_true(seen.w == box.w && seen.h == box.h);
            assert_true(abs(seen.x - box.x) <= 2 && abs(seen.y - box.y) <= 1);
        }
    }
}

TEST(the_shift_does_not_jitter_as_a_number_grows_and_shrinks)
{
    begin("");
    for (int minute = 0; minute < 60; minute++, pass(MINUTE)) {
        draw_item("a", PRIORITY_NORMAL, 0, block((struct box){10, 10, 118, 4}));
        int x = canvas_extent(&world.canvas).x;
        draw_item("a", PRIORITY_NORMAL, 0, block((struct box){10, 10, 100, 4}));
        assert_int_equal(canvas_extent(&world.canvas).x, x);
    }
}

/* The worst machine for the panel is one whose figures never change. */
static void invent_machine(void)
{
    static const char *const names[] = {"raspberrypi", "nas", "homeassistant", "BIGBOX-8888"};
    static const char *const figures[] = {"cpu", "mem", "temp", "disk"};
    static const char *const sizes[] = {"disk_free", "disk_total", "net_rx", "net_tx"};
    char address[16];

    snprintf(address, sizeof address, "192.168.%u.%u", roll(256), roll(256));
    set_text("name", names[roll(COUNT(names))]);
    set_text("ip", address);
    set_text("gateway", "192.168.1.1");
    set_text("iface", roll(2) ? "eth0" : "wlan0");
    set_text("disks", "disk");
    set_text("disk_label", "/");
    set_text("time", "14:05");
    for (size_t i = 0; i < COUNT(figures); i++) {
        set(figures[i], roll(101));
        set(sizes[i], roll(1 << 30));
    }
}

/* The share of a day for which the busiest pixel is lit, in percent. */
static int worst_wear(const char *lines)
{
    static int lit[LIMIT_HEIGHT][LIMIT_WIDTH];
    const int samples = DAY / (10 * SECOND);
    int worst = 0;

    begin(lines);
    pages_load(scene, world.config, 0);
    invent_machine();
    memset(lit, 0, sizeof lit);
    for (; world.now < DAY; pass(10 * SECOND)) {
        assert_true(world.next - world.now == 10 * SECOND);
        for (int y = 0; y < world.canvas.height; y++) {
            for (int x = 0; x < world.canvas.width; x++) {
                lit[y][x] += canvas_get(&world.canvas, x, y);
                worst = MAX(worst, lit[y][x]);
            }
        }
    }
    return (100 * worst + samples - 1) / samples;
}

TEST(no_pixel_is_lit_for_more_than_seven_tenths_of_a_day)
{
    for (int machine = 0; machine < 4; machine++) {
        assert_in_range(worst_wear("model = ssd1306-128x64"), 1, 70);
        assert_in_range(worst_wear("model = ssd1306-128x32"), 1, 70);
    }
    assert_in_range(worst_wear("[care]\nshift = off"), 71, 100);
}

/* Draws from scratch, with that many steps in a frame. Returns the number of frames that it took.
 */
static int redraw_with_steps(int steps)
{
    int frames = 1;

    meter_step_limit = steps;
    scene_set_surface(scene, scene->surface);
    while (scene_render(scene, &world.canvas, world.now) == world.now)
        assert_in_range(++frames, 2, 100);
    return frames;
}

static void begin_with_page(const char *text)
{
    struct why why;

    begin("[care]\nshift = off");
    assert_int_equal(pages_add(scene, "page", text, "test.page", 0, &why), 0);
}

#define CROWDED                                                                                    \
    "title Garden | 14:05\nbig 21.5\nrow Humidity | 61%\nmaybe row Wind | 12 km/h\nmaybe note "    \
    "Rain later\nmaybe note Frost tonight"

TEST(a_slow_machine_shows_a_page_in_a_plainer_look)
{
    begin_with_page(CROWDED);
    assert_int_equal(redraw_with_steps(FAST_MACHINE), 1);

    struct canvas best = world.canvas;
    assert_int_equal(redraw_with_steps(2000), 3);
    assert_int_equal(scene->front->cut_frames, 0);
    assert_false(box_is_empty(canvas_extent(&world.canvas)));
    assert_false(canvas_equals(&world.canvas, &best));
    assert_int_equal(redraw_with_steps(FAST_MACHINE), 1);
    assert_true(canvas_equals(&world.canvas, &best));
}

TEST(a_slow_machine_shows_the_start_of_a_long_text)
{
    struct buffer text = {0};

    buffer_add_text(&text, "text");
    for (int i = 0; i < 4000; i++)
        buffer_printf(&text, " %d", i);
    begin_with_page(text.data);
    buffer_free(&text);
    assert_int_equal(redraw_with_steps(FAST_MACHINE), 1);

    struct canvas first_sheet = world.canvas;
    int sheets = scene->front->sheets;
    assert_in_range(redraw_with_steps(10000), 2, 7);
    assert_in_range(scene->front->sheets, 2, sheets / 2);
    assert_true(canvas_equals(&world.canvas, &first_sheet));
}

TEST(a_machine_that_is_far_too_slow_stops_trying)
{
    begin_with_page(CROWDED);
    assert_int_equal(redraw_with_steps(1), 8);
    assert_int_equal(scene->front->cut_frames, 8);
    assert_int_equal(redraw_with_steps(1), 1);
}

static size_t items_after_drawing_many_blocks(int steps)
{
    struct items items = {0};

    meter_step_limit = steps;
    for (int i = 0; i < 100; i++)
        items_add(&items, block((struct box){i, 0, 1, 1}), &scene->surface);

    size_t count = items.count;
    items_clear(&items);
    return count;
}

TEST(a_slow_machine_keeps_the_items_that_it_has_no_time_to_merge)
{
    begin("");
    assert_in_range(items_after_drawing_many_blocks(FAST_MACHINE), 2, 50);
    assert_int_equal(items_after_drawing_many_blocks(1), 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ttl_of_thirty_days_runs_from_the_last_draw),
        cmocka_unit_test(a_marquee_is_seen_to_its_end_before_the_page_turns),
        cmocka_unit_test(brief_screens_rob_nobody_of_a_turn),
        cmocka_unit_test(by_default_it_dims_but_never_goes_dark),
        cmocka_unit_test(idle_sleep_of_thirty_days),
        cmocka_unit_test(glances_and_inversion_keep_time),
        cmocka_unit_test(night_crosses_midnight_and_both_changes_of_summer_time),
        cmocka_unit_test(the_night_may_have_several_windows),
        cmocka_unit_test(an_alert_keeps_it_from_idle_sleep_but_not_from_the_night_or_the_button),
        cmocka_unit_test(a_change_of_address_wakes_it),
        cmocka_unit_test(a_stepped_clock_moves_the_night_and_nothing_else),
        cmocka_unit_test(at_night_an_alert_lights_the_panel_but_a_new_screen_does_not),
        cmocka_unit_test(the_button_wakes_then_dismisses_then_turns),
        cmocka_unit_test(a_glance_starts_at_the_first_page),
        cmocka_unit_test(a_press_brings_a_covered_page_forward_for_one_dwell),
        cmocka_unit_test(a_rule_waits_and_does_not_flap),
        cmocka_unit_test(a_dismissed_rule_stays_quiet_until_it_happens_again),
        cmocka_unit_test(the_shift_never_clips),
        cmocka_unit_test(the_shift_does_not_jitter_as_a_number_grows_and_shrinks),
        cmocka_unit_test(no_pixel_is_lit_for_more_than_seven_tenths_of_a_day),
        cmocka_unit_test(a_slow_machine_shows_a_page_in_a_plainer_look),
        cmocka_unit_test(a_slow_machine_shows_the_start_of_a_long_text),
        cmocka_unit_test(a_machine_that_is_far_too_slow_stops_trying),
        cmocka_unit_test(a_slow_machine_keeps_the_items_that_it_has_no_time_to_merge),
    };

    return cmocka_run_group_tests(tests, NULL, end_world);
}
