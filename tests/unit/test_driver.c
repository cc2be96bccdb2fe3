/* Power, refresh and recovery, in virtual time. */
#include "tests/unit/panel_fixture.h"

#include <syslog.h>

#define PERIOD (10 * SECOND)

static struct port *const port = &fixture.port;
static struct model *const model = &fixture.port.model;
static struct wish *const wish = &fixture.wish;
static const struct health *const health = &fixture.driver.health;

static void light(void)
{
    wish_for_speckle();
    settle();
    assert_shown();
}

static void start(const char *module, unsigned wires, bool readable)
{
    wire_up(module, wires);
    port->readable = readable;
    wish->refresh = PERIOD;
    light();
}

static void one_refresh(void)
{
    port->now += PERIOD;
    settle();
}

static void assert_in_wished_state(void)
{
    assert_lawful();
    assert_int_equal(model->state.on, wish->power == POWER_ON);
    assert_int_equal(model->vcc, wish->power == POWER_ON || !(port->wires & WIRE_VCC));
    assert_int_equal(model->vdd, wish->power != POWER_OFF || !(port->wires & WIRE_VDD));
    if (wish->power == POWER_ON)
        assert_shown();
    else
        assert_int_equal(model->state.registers[0x8D] & 4, 0);
}

static void change_mind(void)
{
    switch (roll(6)) {
    case 0:
        wish->resets++;
        break;
    case 1: /* Killed, and started again. */
        driver_init(&fixture.driver, port, &fixture.setup);
        break;
    case 2:
        wish_for_some_change();
        break;
    default:
        wish->power = roll(2) ? POWER_ON : roll(3);
    }
}

static void wander(const char *module, unsigned wires, int cut_percent)
{
    wire_up(module, wires);
    if (roll(2))
        use_external_supply();
    port->readable = roll(2);
    port->cut_percent = cut_percent;
    wish->refresh = 300 * MILLISECOND;
    for (int i = 0; i < 60; i++) {
        change_mind();
        for (int steps = roll(6); steps > 0; steps--)
            step(port->now + roll(120) * MILLISECOND);
        if (roll(4) == 0) {
            settle();
            assert_in_wished_state();
        }
    }
    assert_lawful();
}

TEST(the_power_order_holds_whenever_the_wish_changes)
{
    EACH (module, all_chips)
        for (unsigned wires = 0; wires <= ALL_WIRES; wires++)
            wander(*module, wires, 0);
}

TEST(the_power_order_holds_on_a_bad_bus)
{
    EACH (module, all_chips)
        for (unsigned wires = 0; wires <= ALL_WIRES; wires++)
            wander(*module, wires, 5);
}

static int writes_left;

static void hurry_in_the_end(void)
{
    if (--writes_left == 0)
        fixture.driver.link.cancel_writes = true;
}

TEST(a_stop_after_any_transfer_takes_one_step_and_no_more_data)
{
    for (int writes = 1; writes < 40; writes++) {
        wire_up("ssd1315-128x64", ALL_WIRES);
        writes_left = writes;
        port->after_write = hurry_in_the_end;
        while (writes_left > 0) {
            wish_for_speckle();
            step(port->now + SUPPLY_SETTLE);
        }

        long data_bytes = port->data_bytes;
        wish->power = POWER_OFF;
        driver_step(&fixture.driver, wish, true);
        assert_in_wished_state();
        assert_int_equal(port->data_bytes, data_bytes);
        assert_int_equal(fixture.logged[LOG_ERR], 0);
    }
}

TEST(a_still_panel_needs_no_step_but_the_refresh)
{
    start("ssd1306-128x64", ALL_WIRES, true);
    assert_int_equal(driver_step(&fixture.driver, wish, false), port->now + PERIOD);
    wish->refresh = 0;
    for (wish->power = POWER_ON; wish->power <= POWER_OFF; wish->power++) {
        settle();
        assert_int_equal(driver_step(&fixture.driver, wish, false), NEVER);
    }
}

TEST(brightness_and_inversion_send_no_data)
{
    start("ssd1306-128x32", 0, true);
    assert_int_equal(model->state.registers[0x81], 0x8F);
    port->data_bytes = 0;
    wish->look = (struct appearance){.brightness = 0, .invert = true};
    settle();
    assert_shown();
    assert_int_equal(model->state.registers[0x81], 1);
    assert_int_equal(port->data_bytes, 0);
}

static void forget_opcodes(void)
{
    memset(port->opcodes, 0, sizeof port->opcodes);
}

static void wish_for_look(int brightness, bool invert)
{
    forget_opcodes();
    wish->look = (struct appearance){brightness, invert};
    settle();
    assert_shown();
}

/* Of the commands that an SH1106 is said to blink at, `expected` lists those that were sent. */
static void assert_blinkers(const char *expected)
{
    static const uint8_t blinkers[] = {0xD9, 0xDB, 0xA4, 0xA6, 0xA7, 0xAF};
    char sent[sizeof blinkers + 1] = "";

    for (size_t i = 0; i < COUNT(blinkers); i++)
        if (port->opcodes[blinkers[i]])
            sent[strlen(sent)] = (char)blinkers[i];
    assert_string_equal(sent, expected);
    forget_opcodes();
}

TEST(dimming_changes_contrast_alone_until_it_is_deep)
{
    EACH (module, all_modules) {
        start(*module, 0, true);

        bool sino = fixture.setup.module.chip->family == FAMILY_SINO;
        for (int brightness = 99; brightness > 5; brightness--) {
            wish_for_look(brightness, false);
            assert_blinkers("");
        }
        wish_for_look(5, false);
        assert_int_equal(model->state.registers[0xD9], 0x11);
        assert_int_equal(model->state.registers[0xDB], sino ? 0x22 : 0x00);
        wish_for_look(10, false);
        assert_int_equal(model->state.registers[0xD9], fixture.setup.drive.precharge);
        assert_int_equal(model->state.registers[0xDB], fixture.setup.drive.vcomh);
    }
}

TEST(a_refresh_lights_a_sino_wealth_chip_again_only_if_it_cannot_be_read)
{
    EACH (module, all_chips) {
        for (int readable = 0; readable < 2; readable++) {
            start(*module, 0, readable);
            forget_opcodes();
            one_refresh();

            bool spared = readable && fixture.setup.module.chip->family == FAMILY_SINO;
            assert_blinkers(spared ? "\xD9\xDB\xA4\xA6" : "\xD9\xDB\xA4\xA6\xAF");
        }
    }
}

TEST(a_gentle_refresh_sends_what_may_blink_only_for_a_reason)
{
    static const char all[] = "\xD9\xDB\xA4\xA6\xAF";

    EACH (module, all_chips) {
        for (int readable = 0; readable < 2; readable++) {
            start(*module, 0, readable);
            fixture.setup.refresh_timing = false;
            forget_opcodes();
            model_scramble(model);
            one_refresh();
            assert_shown();
            assert_blinkers("");

            wish_for_look(50, true);
            assert_blinkers("\xA7");
            wish_for_look(1, false);
            assert_blinkers("\xD9\xDB\xA6");

            port->cut_in = 2;
            light();
            assert_blinkers(all);
        }
        model_noise(model, (uint8_t[]){0xAE}, 1);
        one_refresh();
        assert_shown();
        assert_blinkers(all);
    }
}

static void assert_same_drive(const struct model_state *healthy)
{
    static const uint8_t opcodes[] = {0x30, 0x81, 0x8D, 0xD5, 0xD9, 0xDB};

    for (size_t i = 0; i < COUNT(opcodes); i++)
        assert_int_equal(model->state.registers[opcodes[i]], healthy->registers[opcodes[i]]);
}

static void make_noise(int opcode, int arguments)
{
    uint8_t bytes[8] = {opcode};
    bool is_sino = fixture.setup.module.chip->family == FAMILY_SINO;

    for (int i = 1; i <= arguments; i++)
        bytes[i] = roll(256);
    /* Only a reset may undo their DC-DC command. */
    if (!is_sino || !memchr(bytes, 0xAD, sizeof bytes))
        model_noise(model, bytes, 1 + arguments);
}

TEST(one_refresh_fixes_any_stray_command_whole_or_not)
{
    EACH (module, all_chips) {
        start(*module, 0, false);

        struct model_state healthy = model->state;
        for (int i = 0; i < 2 * 256; i++) {
            wish_for_some_change();
            settle();
            make_noise(i / 2, i % 2 ? 1 + roll(7) : 0);
            model_scramble(model);
            one_refresh();
            assert_shown();
            assert_same_drive(&healthy);
        }
    }
}

TEST(one_refresh_fixes_the_lock)
{
    start("ssd1309-128x64", 0, false);
    model_noise(model, (uint8_t[]){0xA5, 0xFD, 0x16, 0x29}, 4);
    one_refresh();
    assert_shown();
}

TEST(a_refresh_also_fixes_the_ram_that_scrolls_into_view)
{
    start("ssd1306-128x32", 0, false);
    for (int steps = 0; steps < 6; steps++) {
        wish_for_speckle();
        settle();
        model_scramble(model);
        port->now += PERIOD;
        for (int i = 0; i < steps; i++)
            step(0);

        struct canvas before = fixture.canvas;
        canvas_move(&fixture.canvas, 0, 8);
        frame_from_canvas(&wish->frame, &fixture.canvas, &fixture.setup);
        settle();
        assert_shown();
        fixture.canvas = before;
        frame_from_canvas(&wish->frame, &fixture.canvas, &fixture.setup);
        settle();
        assert_shown();
    }
}

TEST(one_refresh_fixes_a_brown_out)
{
    EACH (module, all_modules) {
        for (int way = 0; way < 4; way++) {
            start(*module, way & 1 ? ALL_WIRES : 0, way & 2);
            model_lose_power(model);
            one_refresh();
            assert_shown();
        }
    }
}

TEST(the_status_byte_gives_a_brown_out_away_without_a_refresh)
{
    start("sh1106-128x64", 0, true);
    wish->refresh = 0;
    model_lose_power(model);
    light();
    assert_int_equal(health->recoveries, 1);
}

TEST(no_failed_transfer_lets_a_brown_out_light_garbage)
{
    for (int cut = 1; cut < 40; cut++) {
        wire_up("ssd1306-128x32", 0);
        wish->refresh = PERIOD;
        port->cut_in = cut;
        light();
        port->now += PERIOD;
        for (int i = 0; i < 3; i++)
            step(0);
        model_lose_power(model);
        settle();
        assert_shown();
    }
}

TEST(a_refresh_cannot_be_seen)
{
    EACH (module, all_modules) {
        start(*module, ALL_WIRES, true);
        for (int i = 0; i < 20; i++) {
            wish_for_some_change();
            settle();
        }
        port->cost.longest = 1 + roll(8);
        port->after_write = assert_shown;
        port->data_bytes = 0;
        one_refresh();
        assert_true(port->data_bytes >= fixture.canvas.width * fixture.canvas.height / 8);
    }
}

TEST(an_update_waits_for_one_page_of_a_refresh_at_most)
{
    start("ssd1306-128x64", 0, true);
    port->now += PERIOD;
    for (int x = 0; x == 0 || fixture.driver.sweeping; x++) {
        assert_in_range(x, 0, 10); /* Nor do updates hold up the refresh. */
        canvas_paint(&fixture.canvas, (struct box){x, 0, 1, 1}, COLOR_INVERT);
        frame_from_canvas(&wish->frame, &fixture.canvas, &fixture.setup);
        port->data_bytes = 0;
        do
            step(0);
        while (!fixture.driver.met);
        assert_in_range(port->data_bytes, 1, 128 + 1);
    }
}

/* Screens that take turns, each of which changes a little or a lot in between. */
struct show {
    usec_t dwell, tick; /* 0 for none. */
    void (*change)(void);
    usec_t tick_at;
};

static void change_a_digit(void)
{
    canvas_paint(&fixture.canvas, (struct box){40, 10, 6, 9}, COLOR_INVERT);
    frame_from_canvas(&wish->frame, &fixture.canvas, &fixture.setup);
}

static void change_the_top(void)
{
    canvas_paint(&fixture.canvas, (struct box){0, 0, 128, 24}, COLOR_INVERT);
    frame_from_canvas(&wish->frame, &fixture.canvas, &fixture.setup);
}

static void change_the_top_at_times(void)
{
    (roll(3) ? wish_for_some_change : change_the_top)();
}

/* As on the event loop, a turn comes a little late and the next counts from then. */
static void play(struct show *show, usec_t duration)
{
    usec_t end = port->now + duration, late = 3 * MILLISECOND;

    while (port->now < end) {
        if (show->dwell && port->now - late >= wish->turn_at) {
            wish->turn_at = port->now + show->dwell;
            wish_for_speckle();
        } else if (port->now >= show->tick_at) {
            show->tick_at = clock_after(port->now, show->tick);
            show->change();
        }

        usec_t next = MIN(show->tick_at, show->dwell ? wish->turn_at + late : NEVER);
        run_for(MAX(1, MIN(next, end) - port->now));
    }
}

/* Of a 128x64 panel, to the nearest page. */
static long pages_a_period(struct show show)
{
    enum { PERIODS = 60 };

    start("ssd1306-128x64", 0, true);
    port->now += roll(PERIOD); /* Whatever the phase. */
    play(&show, 3 * PERIOD);
    port->data_bytes = 0;
    play(&show, PERIODS * PERIOD);
    assert_lawful();
    return (port->data_bytes / PERIODS + 64) / 128;
}

TEST(a_page_turn_does_the_refresh)
{
    for (int i = 0; i < 10; i++) {
        assert_int_equal(pages_a_period((struct show){PERIOD, 4 * SECOND, change_a_digit}), 8);
        assert_int_equal(pages_a_period((struct show){PERIOD / 2, 0, change_a_digit}), 2 * 8);
        assert_int_equal(pages_a_period((struct show){3 * PERIOD, 0, change_a_digit}), 8);
    }
}

TEST(a_refresh_passes_over_the_pages_that_updates_keep_writing)
{
    assert_int_equal(pages_a_period((struct show){0, PERIOD / 5, change_the_top}), 5 * 3 + 5);
}

static void strike(void)
{
    if (roll(4) == 0) {
        model_lose_power(model);
        return;
    }
    model_noise(model, (uint8_t[]){0x20, roll(2), 0x21, roll(64), 64 + roll(64)}, 5 * roll(2));
    make_noise(roll(256), roll(8));
    model_scramble(model);
}

TEST(any_fault_is_healed_within_a_period_whatever_is_shown)
{
    static const usec_t dwells[] = {0, PERIOD / 3, PERIOD, PERIOD + SECOND, 3 * PERIOD};
    usec_t sweep_takes = 60 * MILLISECOND;

    EACH (module, all_chips) {
        for (size_t i = 0; i < 2 * COUNT(dwells); i++) {
            struct show show = {dwells[i / 2], SECOND + roll(PERIOD), change_the_top_at_times};

            start(*module, 0, i % 2);
            for (int faults = 0; faults < 20; faults++) {
                play(&show, roll(PERIOD));
                strike();
                play(&show, PERIOD);
                run_for(sweep_takes + PERIOD / 100);
                assert_true(panel_is_right());
            }
        }
    }
}

TEST(a_refresh_waits_only_a_moment_for_a_turn_that_does_not_come)
{
    start("ssd1306-128x64", 0, true);
    wish->turn_at = port->now + PERIOD;
    model_scramble(model);
    run_for(PERIOD + PERIOD / 50);
    assert_shown();
}

TEST(the_periodic_reset_fixes_what_a_refresh_may_not)
{
    start("sh1106-128x64", WIRE_RESET, false);
    model_noise(model, (uint8_t[]){0xAD, 0x8A}, 2);
    wish->reset_every = HOUR;
    port->resets = 0;
    run_for(HOUR - MINUTE);
    assert_false(model_is_lit(model));
    run_for(2 * MINUTE);
    assert_shown();
    assert_int_equal(port->resets, 1);
}

TEST(a_cut_transfer_is_fixed_without_a_blink)
{
    EACH (module, all_chips) {
        start(*module, ALL_WIRES, true);
        for (int i = 0; i < 200; i++) {
            port->cut_in = 1 + roll(12);
            port->now += roll(2) * PERIOD;
            wish_for_some_change();
            settle();
            assert_shown();
        }
        assert_int_equal(model->blinks, 0);
        assert_true(health->recoveries > 50);
        assert_int_equal(fixture.logged[LOG_ERR], 0);
    }
}

static void unplug(void)
{
    model_lose_power(model);
    port->unplugged = true;
}

TEST(a_day_without_the_panel_is_two_lines_and_a_try_each_second)
{
    start("ssd1306-128x64", ALL_WIRES, true);
    unplug();
    wish_for_speckle();
    port->opens = port->resets = 0;
    run_for(SECOND);
    assert_true(health->absent);
    assert_string_equal(health->why.text, "nothing answers");
    assert_in_range(port->opens, 4, 7);
    assert_true(port->resets > 0);
    assert_false(model->vcc);

    port->opens = 0;
    run_for(DAY);
    assert_in_range(port->opens, DAY / (2 * SECOND), DAY / SECOND + 1);
    port->unplugged = false;
    run_for(1500 * MILLISECOND);
    assert_shown();
    assert_false(health->absent);
    assert_int_equal(fixture.logged[LOG_ERR], 1);
    assert_int_equal(fixture.logged[LOG_INFO], 1);
}

TEST(an_urgent_step_does_not_wait_for_the_back_off)
{
    wire_up("ssd1306-128x64", 0);
    port->no_node = true;
    run_for(MINUTE + MILLISECOND);
    assert_string_equal(health->why.text, "no node");
    port->opens = 0;
    driver_step(&fixture.driver, wish, false);
    assert_int_equal(port->opens, 0);
    driver_step(&fixture.driver, wish, true);
    assert_int_equal(port->opens, 1);
}

static void assert_dark(void)
{
    assert_false(model->state.on);
}

TEST(a_sleeping_panel_stays_dark_through_an_outage_and_wakes_right)
{
    EACH (module, all_chips) {
        for (unsigned wires = 0; wires <= ALL_WIRES; wires++) {
            start(*module, wires, true);
            wish->power = POWER_SLEEP;
            settle();
            port->after_write = assert_dark;
            unplug();
            run_for(2 * PERIOD);
            assert_true(health->absent);
            port->unplugged = false;
            run_for(PERIOD);
            assert_false(health->absent);

            model_lose_power(model);
            port->after_write = NULL;
            wish->power = POWER_ON;
            settle();
            assert_shown();
        }
    }
}

TEST(a_refresh_darkens_a_sleeping_panel_that_noise_has_lit)
{
    start("ssd1306-128x64", 0, false);
    wish->power = POWER_SLEEP;
    settle();
    model_noise(model, (uint8_t[]){0x8D, 0x14, 0xAF, 0x26}, 4);
    one_refresh();
    assert_in_wished_state();
}

TEST(the_other_family_is_named_once_and_stays_readable)
{
    static const char *const mixups[][2] = {{"ssd1306-128x64", "sh1106-128x64"},
                                            {"ssd1315-128x64", "ch1116-128x64"},
                                            {"sh1106-128x64", "ssd1306-128x64"}};

    for (size_t i = 0; i < COUNT(mixups); i++) {
        wire_up(mixups[i][1], 0);
        struct model fitted = *model;
        wire_up(mixups[i][0], 0);
        *model = fitted;
        model->module.first_column = fixture.setup.module.column_offset;
        /* The last two columns of an SH1106's picture are beyond an SSD1306's RAM. */
        fixture.setup.module.width = model->module.width = 126;
        wish->refresh = SECOND;
        for (int frame = 0; frame < 50; frame++) {
            wish_for_some_change();
            wish->resets += frame == 25;
            port->now += roll(2) * SECOND;
            settle();
            assert_true(panel_is_right());
        }
        assert_int_equal(fixture.logged[LOG_WARNING], 1);
        assert_non_null(strstr(fixture.last_line, mixups[i][1]));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_power_order_holds_whenever_the_wish_changes),
        cmocka_unit_test(the_power_order_holds_on_a_bad_bus),
        cmocka_unit_test(a_stop_after_any_transfer_takes_one_step_and_no_more_data),
        cmocka_unit_test(a_still_panel_needs_no_step_but_the_refresh),
        cmocka_unit_test(brightness_and_inversion_send_no_data),
        cmocka_unit_test(dimming_changes_contrast_alone_until_it_is_deep),
        cmocka_unit_test(a_refresh_lights_a_sino_wealth_chip_again_only_if_it_cannot_be_read),
        cmocka_unit_test(a_gentle_refresh_sends_what_may_blink_only_for_a_reason),
        cmocka_unit_test(one_refresh_fixes_any_stray_command_whole_or_not),
        cmocka_unit_test(one_refresh_fixes_the_lock),
        cmocka_unit_test(a_refresh_also_fixes_the_ram_that_scrolls_into_view),
        cmocka_unit_test(one_refresh_fixes_a_brown_out),
        cmocka_unit_test(the_status_byte_gives_a_brown_out_away_without_a_refresh),
        cmocka_unit_test(no_failed_transfer_lets_a_brown_out_light_garbage),
        cmocka_unit_test(a_refresh_cannot_be_seen),
        cmocka_unit_test(an_update_waits_for_one_page_of_a_refresh_at_most),
        cmocka_unit_test(a_page_turn_does_the_refresh),
        cmocka_unit_test(a_refresh_passes_over_the_pages_that_updates_keep_writing),
        cmocka_unit_test(any_fault_is_healed_within_a_period_whatever_is_shown),
        cmocka_unit_test(a_refresh_waits_only_a_moment_for_a_turn_that_does_not_come),
        cmocka_unit_test(the_periodic_reset_fixes_what_a_refresh_may_not),
        cmocka_unit_test(a_cut_transfer_is_fixed_without_a_blink),
        cmocka_unit_test(a_day_without_the_panel_is_two_lines_and_a_try_each_second),
        cmocka_unit_test(an_urgent_step_does_not_wait_for_the_back_off),
        cmocka_unit_test(a_sleeping_panel_stays_dark_through_an_outage_and_wakes_right),
        cmocka_unit_test(a_refresh_darkens_a_sleeping_panel_that_noise_has_lit),
        cmocka_unit_test(the_other_family_is_named_once_and_stays_readable),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
