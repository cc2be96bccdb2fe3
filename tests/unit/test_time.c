/* Times in values, and graphs that span a time, on clocks of the test's own. */
#include "tests/unit/unit.h"

#include <math.h>

#include "daemon/scene/director.h"
#include "daemon/scene/recorder.h"
#include "daemon/service/pages/pages.h"
#include "daemon/state/trend_file.h"
#include "daemon/values/timestamp.h"
#include "proto/base/alloc.h"

#define NOON 1774699200 /* 28 March 2026, UTC. */
#define EUROPE "CET-1CEST,M3.5.0,M10.5.0/3"
#define SLOT (DAY / TREND_SLOTS)

static struct {
    struct config *config;
    struct director director;
    struct trends trends;
    struct canvas canvas;
    usec_t now, wall, next;
    bool is_dark;
    int updates;
} world;

static struct scene *const scene = &world.director.scene;

static unsigned no_tag(const char *name UNUSED)
{
    return 0;
}

static void update(void)
{
    usec_t due = director_advance(&world.director, world.now, world.wall);
    usec_t records = recorder_update(scene, world.now, world.now, world.wall);
    usec_t moves = world.is_dark ? NEVER : scene_render(scene, &world.canvas, world.now);

    world.next = MIN(MIN(due, records), moves);
    world.updates++;
    assert_true(world.next > world.now);
}

/* Updates only when asked to, as the daemon does. Returns how often that was. */
static int pass(usec_t time)
{
    world.updates = 0;
    for (usec_t end = world.now + time; world.now < end;) {
        usec_t step = MIN(world.next, end) - world.now;

        world.now += step;
        world.wall += step;
        if (world.now == world.next)
            update();
    }
    return world.updates;
}

static int end_world(void **state UNUSED)
{
    scene_clear(scene);
    trends_clear(&world.trends);
    fonts_free(scene->surface.fonts);
    config_free(world.config);
    memset(&world, 0, sizeof world);
    return 0;
}

static void boot(usec_t wall, const char *alerts, const char *graphs)
{
    char *text = xasprintf("[panel]\nmodel = ssd1306-128x64\n[alerts]\n%s", alerts);
    struct why why;

    end_world(NULL);
    meter_step_limit = 5000000;
    world.config = must(config_parse(text, "/nowhere/test.conf", &why));
    world.now = 9 * SECOND;
    world.wall = wall;
    scene->tag = no_tag;
    scene->facts.trends = &world.trends;
    scene_set_surface(scene, (struct surface){config_open_fonts(world.config, &why), 128, 64});
    director_set_rules(&world.director, world.config->rules, world.config->rule_count, world.now);
    if (graphs)
        assert_int_equal(trend_file_read(&world.trends, graphs, &why), 0);
    free(text);
    update();
}

static void show(const char *page)
{
    struct why why;

    assert_int_equal(pages_add(scene, "page", page, "test", world.now, &why), 0);
    update();
}

static void set(const char *name, const char *text)
{
    struct value *value = values_put(&scene->facts.clients, name, NEVER);

    if (text)
        value_set_text(value, text);
    else
        value_set_null(value);
    update();
}

static void assert_shows(void (*expand)(const char *, const struct facts *, struct buffer *),
                         const char *format, const char *expected)
{
    struct buffer text = {0};

    expand(format, &scene->facts, &text);
    assert_string_equal(buffer_text(&text), expected);
    buffer_free(&text);
}

TEST(times_are_read_as_programs_print_them)
{
    static const char *const noons[] = {"2026-03-28T13:00:00+01:00",
                                        "2026-03-28 12:00:00+00:00",
                                        "2026-03-28T12:00:00Z",
                                        "2026-03-28T12:00:00.123456789Z",
                                        "2026-03-28T07:00:00,5-05:00",
                                        "2026-03-28T17:30+0530",
                                        "2026-03-28 13:00:00 +0100 CET",
                                        "2026-03-28 12:00:00 UTC",
                                        "2026-03-28t12z",
                                        "2026-03-28 13:00",
                                        " 2026-03-28T13:00:00\r\n",
                                        "20260328T120000Z",
                                        "2026-03-28 14:00:00.25+02"};
    static const char *const others[] = {"2026-02-30",
                                         "2026-13-01",
                                         "2026-03-28T25:00",
                                         "2026-03-28 12:00 PST",
                                         "2026-03-28x",
                                         "2026-03",
                                         "12:00",
                                         "",
                                         "2026-03-281",
                                         "2026-03-28T12:60",
                                         "2026-03-28T"};
    struct number number;

    for (size_t i = 0; i < COUNT(noons); i++)
        if (!timestamp_read(noons[i], &number) || number.value != NOON)
            fail_msg("%s", noons[i]);
    for (size_t i = 0; i < COUNT(others); i++)
        if (timestamp_read(others[i], &number))
            fail_msg("%s", others[i]);
    assert_true(timestamp_read("2026-03-30", &number)); /* Midnight, in summer time. */
    assert_int_equal(number.value, NOON + 34 * 3600);
}

TEST(ago_and_until)
{
    static const char *const cases[][2] = {{"1774699200", "0s ago, 0s"},
                                           {"1774688399.5", "3h ago, 0s"},
                                           {"1774699080000", "2m ago, 0s"},
                                           {"1774699080000000000", "2m ago, 0s"},
                                           {"2026-03-26T11:00Z", "2d ago, 0s"},
                                           {"2026-03-28T14:05Z", "in 2h, 2h 05m"},
                                           {"0", "never, --"},
                                           {"-1", "never, --"},
                                           {"0001-01-01T00:00:00Z", "never, --"},
                                           {"1970-01-01T00:01Z", "never, --"},
                                           {"1e300", "never, --"},
                                           {"running", "running, running"}};

    boot(NOON * SECOND, "", NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        set("t", cases[i][0]);
        assert_shows(format_expand, "{t:ago|never}, {t:until}", cases[i][1]);
    }
    set("t", "2026-03-28T11:00Z");
    assert_shows(format_expand, "{t} {t:.10} {t:d} {t + 7200:until}",
                 "2026-03-28T11:00Z 2026-03-28 2026-03-28T11:00Z 1h 00m");
}

TEST(a_clock_in_1970_knows_only_its_own_times)
{
    boot(100 * SECOND, "", NULL);
    set("before", "1774699140");
    set("since", "40");
    assert_shows(format_expand, "{before:ago} {before:until} {since:ago}", "-- -- 1m ago");
    world.wall = NOON * SECOND;
    update();
    assert_shows(format_expand, "{before:ago} {since:ago}", "1m ago --");
}

TEST(a_time_wakes_only_when_its_text_changes_and_keeps_its_shape)
{
    boot(NOON * SECOND + 300 * MILLISECOND, "", NULL);
    set("t", "1774699200");
    show("big {t:ago}");
    assert_int_equal(world.next - world.now, 700 * MILLISECOND);
    assert_shows(format_shape, "{t:ago} {t + 9:until}", "00m ago 00h 00m");
    assert_int_equal(pass(DAY), 60 + 59 + 23);
    assert_shows(format_shape, "{t:ago} {t + 99999:until}", "00m ago 00h 00m");
    world.is_dark = true;
    update();
    assert_int_equal(pass(9 * DAY), 0);
}

TEST(conditions_and_bars_follow_the_clock)
{
    boot(NOON * SECOND, "", NULL);
    set("t", "2026-03-28T13:00Z");
    show("if t < {now} big Late");
    assert_int_equal(world.next - world.now, HOUR + SECOND);
    show("if {t - now} = 5 big Five");
    assert_int_equal(world.next - world.now, SECOND);
    show("bar {t - now} 0..3600");
    assert_in_range(pass(2 * HOUR), 128, 4 * LIMIT_WIDTH);
}

TEST(a_rule_on_now_fires_by_itself)
{
    static const char *const times[] = {"1774699200", "1774699200000", "2026-03-28T13:00:00+01:00"};

    for (size_t i = 0; i < COUNT(times); i++) {
        boot(NOON * SECOND, "stale = {now - backup} above 26h \"No backup\"\n", NULL);
        set("backup", times[i]);
        assert_in_range(pass(26 * HOUR), 0, 2);
        assert_false(rule_is_raised(world.config->rules));
        pass(SECOND + world.config->rules->delay);
        assert_true(rule_is_raised(world.config->rules));
        set("now", "playing"); /* A client's value of that name comes first. */
        assert_shows(format_expand, "{now}", "playing");
    }
}

/* One character for each hour of the last day: the value in its middle, or a dot for a gap. */
static void assert_day(const char *source, const char *expected)
{
    double means[TREND_SLOTS];
    size_t count = trends_read(&world.trends, source, DAY, means, TREND_SLOTS);
    char hours[25] = "";

    for (int i = 0; i < 24; i++) {
        double mean = count ? means[(2 * i + 1) * TREND_SLOTS / 48] : NAN;

        hours[i] = isnan(mean) ? '.' : (char)('0' + lround(mean));
    }
    assert_string_equal(hours, expected);
}

static void record(const char *value, usec_t time)
{
    set("v", value);
    pass(time);
}

static void reboot(usec_t wall)
{
    struct buffer file = {0};

    update();
    trend_file_write(&world.trends, &file);
    boot(wall, "", file.data);
    buffer_free(&file);
    world.is_dark = true;
    pass(MINUTE); /* Until a script sends the page again. */
    show("graph {v} over 24h");
}

static void begin_day(usec_t wall)
{
    boot(wall, "", NULL);
    world.is_dark = true;
    show("if hidden\ngraph {v} over 24h\neach v* graph {* * 2} 0..9 over 1 day");
    record("1", 3 * HOUR);
    record(NULL, 2 * HOUR);
    record("4", 3 * HOUR);
}

TEST(a_hidden_graph_spans_its_time_with_gaps)
{
    begin_day(NOON * SECOND);
    assert_day("v", "................111..444");
    assert_day(" {v} * 2", "................222..888");
    assert_int_equal(pass(DAY), TREND_SLOTS);
    assert_day("v", "444444444444444444444444");
    world.now += 5 * HOUR; /* Suspended. */
    world.wall += 5 * HOUR;
    record("2", HOUR);
    assert_day("v", "444444444444444444.....2");
}

TEST(a_slot_has_the_mean_over_time)
{
    double means[TREND_SLOTS];

    boot(NOON * SECOND, "", NULL);
    show("graph {v} over 24h");
    record("8", SLOT / 4);
    for (int i = 0; i < 9; i++)
        record("0", SLOT / 12);
    trends_read(&world.trends, "v", DAY, means, TREND_SLOTS);
    assert_true(fabs(means[TREND_SLOTS - 2] - 2) < 1e-9);
}

TEST(a_reboot_leaves_a_gap_whatever_the_clock_says_at_first)
{
    usec_t off = NOON * SECOND + 8 * HOUR, on = off + 4 * HOUR;
    const usec_t clocks[] = {on, 0, off, off - HOUR, 946684800 * SECOND, on + 3650 * DAY};

    for (size_t i = 0; i < COUNT(clocks); i++) {
        begin_day(NOON * SECOND);
        reboot(clocks[i]);
        record("7", 2 * HOUR);
        if (clocks[i] <= off)
            assert_day("v", "..............111..44477");
        world.wall += on - clocks[i];
        record("7", HOUR);
        assert_day("v", ".........111..444....777");
        reboot(world.wall + HOUR);
        assert_day("v", "........111..444....777.");
    }
}

TEST(a_run_in_which_the_clock_is_never_set_loses_nothing)
{
    begin_day(NOON * SECOND);
    reboot(0);
    record("7", 2 * HOUR);
    reboot(NOON * SECOND + 11 * HOUR);
    assert_day("v", ".............111..44477.");

    begin_day(0);
    reboot(NOON * SECOND);
    record("7", 2 * HOUR);
    assert_day("v", "..............111..44477");
}

TEST(many_restarts_do_not_move_the_history)
{
    begin_day(NOON * SECOND);
    for (int i = 0; i < 60; i++) {
        reboot(world.wall);
        record("7", 4 * MINUTE);
    }
    assert_day("v", "...........111..44477777");
}

TEST(only_a_graph_that_is_gone_makes_room)
{
    begin_day(NOON * SECOND);
    for (int i = 0; i < 2 * TRENDS_MOST; i++) {
        char *name = xasprintf("v%d", i);

        set(name, "1");
        free(name);
    }
    assert_int_equal(world.trends.count, TRENDS_MOST);
    assert_day("v", "................111..444");
    show("graph {v + 1} over 24h");
    pass(2 * HOUR);
    assert_day("v + 1", "......................55");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_are_read_as_programs_print_them),
        cmocka_unit_test(ago_and_until),
        cmocka_unit_test(a_clock_in_1970_knows_only_its_own_times),
        cmocka_unit_test(a_time_wakes_only_when_its_text_changes_and_keeps_its_shape),
        cmocka_unit_test(conditions_and_bars_follow_the_clock),
        cmocka_unit_test(a_rule_on_now_fires_by_itself),
        cmocka_unit_test(a_hidden_graph_spans_its_time_with_gaps),
        cmocka_unit_test(a_slot_has_the_mean_over_time),
        cmocka_unit_test(a_reboot_leaves_a_gap_whatever_the_clock_says_at_first),
        cmocka_unit_test(a_run_in_which_the_clock_is_never_set_loses_nothing),
        cmocka_unit_test(many_restarts_do_not_move_the_history),
        cmocka_unit_test(only_a_graph_that_is_gone_makes_room),
    };

    setenv("TZ", EUROPE, 1);
    return cmocka_run_group_tests(tests, NULL, end_world);
}
