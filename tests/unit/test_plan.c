/* Frames reach the panel, and at what price. */
#include "tests/unit/panel_fixture.h"

/* I2C as it usually is, on SMBus, on a very limited adapter; SPI; parallel. */
static const struct bus_cost costs[] = {
    {9, 20, 128}, {9, 20, 32}, {9, 20, 1}, {8, 232, 2048}, {2, 3, 4096}};

static void show_changes(int count)
{
    wish_for_speckle();
    while (count--) {
        wish_for_some_change();
        settle();
        assert_shown();
    }
}

static void start(const char *module)
{
    wire_up(module, 0);
    fixture.port.readable = false;
    fixture.canvas.width = setup_width(&fixture.setup);
    fixture.canvas.height = setup_height(&fixture.setup);
    settle();
}

/* The bus clocks that it takes to show the canvas. */
static long price(void)
{
    long before = fixture.port.clocks;

    frame_from_canvas(&fixture.wish.frame, &fixture.canvas, &fixture.setup);
    settle();
    assert_shown();
    return fixture.port.clocks - before;
}

static long price_of_box(int x, int y, int w, int h)
{
    canvas_paint(&fixture.canvas, (struct box){x, y, w, h}, COLOR_INVERT);
    return price();
}

TEST(any_series_of_frames_ends_on_the_panel_in_every_direction)
{
    EACH (module, all_modules) {
        for (int way = 0; way < 8; way++) {
            wire_up(*module, 0);
            fixture.setup.rotate = way % 4 * 90;
            fixture.setup.mirror = way / 4;
            fixture.port.cost = costs[roll(COUNT(costs))];
            show_changes(40);
        }
    }
}

TEST(frames_may_change_at_any_step_of_a_refresh)
{
    EACH (module, all_modules) {
        wire_up(*module, 0);
        fixture.wish.refresh = 20 * MILLISECOND;
        wish_for_speckle();
        for (int i = 0; i < 300; i++) {
            if (roll(2))
                wish_for_some_change();
            step(fixture.port.now + 10 * MILLISECOND);
            if (fixture.driver.met)
                assert_shown();
        }
        assert_true(fixture.driver.health.frames > 20);
    }
}

static void assert_plain_addressing(void)
{
    assert_int_equal(fixture.port.model.state.mode, 2);
    assert_int_equal(fixture.port.model.state.start_line, 0);
}

TEST(windows_and_scrolling_can_be_turned_off)
{
    wire_up("ssd1306-128x64", 0);
    fixture.setup.use_window = fixture.setup.use_start_line = false;
    fixture.port.after_write = assert_plain_addressing;
    show_changes(100);
}

TEST(the_same_frame_costs_nothing)
{
    EACH (module, all_modules) {
        start(*module);
        show_changes(5);
        assert_int_equal(price(), 0);
    }
}

TEST(a_pixel_costs_an_address_and_a_byte)
{
    start("sh1106-128x64");
    assert_int_equal(price_of_box(50, 20, 1, 1), 2 * 20 + 9 * (3 + 1));
    assert_int_equal(price_of_box(90, 21, 1, 1), 2 * 20 + 9 * (2 + 1)); /* The page is set. */
}

TEST(a_gap_is_bridged_only_if_that_is_cheaper)
{
    start("sh1106-128x64");
    for (int gap = 1; gap < 20; gap++) {
        price_of_box(0, 0, 1, 1);
        canvas_paint(&fixture.canvas, (struct box){10, 0, 1, 1}, COLOR_INVERT);
        assert_int_equal(price_of_box(11 + gap, 0, 1, 1),
                         2 * 20 + 9 * (2 + 2) + MIN(9 * gap, 2 * 20 + 9 * 2));
    }
}

TEST(a_tall_change_becomes_one_window)
{
    start("ssd1306-128x64");
    price_of_box(60, 0, 4, 64);
    assert_int_equal(price_of_box(70, 0, 4, 64), 2 * 20 + 9 * (3 + 4 * 8));
}

TEST(a_scroll_costs_only_the_rows_that_come_in)
{
    static const char *const modules[] = {"ssd1306-128x64", "ssd1306-128x32", "sh1106-128x64",
                                          NULL};

    EACH (module, modules) {
        start(*module);
        wish_for_speckle();
        settle();
        for (int y = fixture.canvas.height - 5, i = 0; i < 30; i++) {
            canvas_move(&fixture.canvas, 0, -5);
            for (int x = 0; x < 128; x++)
                canvas_fill(&fixture.canvas, (struct box){x, y + roll(5), 1, 1});
            assert_in_range(price(), 1, 2 * (9 * 128 + 150));
        }
    }
}

TEST(a_picture_moves_as_if_it_were_stamped_there)
{
    EACH (name, all_modules) {
        wire_up(*name, 0);
        wish_for_speckle();
        for (int dx = -140; dx <= 140; dx++) {
            struct canvas moved = fixture.canvas, stamped;
            struct bits bits = {fixture.canvas.rows[0], moved.width, moved.height, LIMIT_WIDTH / 8};
            int dy = (int)roll(21) - 10;

            canvas_init(&stamped, moved.width, moved.height);
            canvas_stamp(&stamped, bits, dx, dy, 1, canvas_box(&stamped));
            canvas_move(&moved, dx, dy);
            assert_memory_equal(&moved, &stamped, sizeof moved);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_series_of_frames_ends_on_the_panel_in_every_direction),
        cmocka_unit_test(frames_may_change_at_any_step_of_a_refresh),
        cmocka_unit_test(windows_and_scrolling_can_be_turned_off),
        cmocka_unit_test(the_same_frame_costs_nothing),
        cmocka_unit_test(a_pixel_costs_an_address_and_a_byte),
        cmocka_unit_test(a_gap_is_bridged_only_if_that_is_cheaper),
        cmocka_unit_test(a_tall_change_becomes_one_window),
        cmocka_unit_test(a_scroll_costs_only_the_rows_that_come_in),
        cmocka_unit_test(a_picture_moves_as_if_it_were_stamped_there),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
