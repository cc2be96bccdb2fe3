/* The controller model against the datasheets, since every other test of the driver trusts it. */
#include "tests/unit/unit.h"

#include <stdio.h>

#include "proto/model/model.h"

#define BYTES(...) (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__})
#define COMMAND(...) model_write(&model, false, BYTES(__VA_ARGS__), now)
#define DATA(...) model_write(&model, true, BYTES(__VA_ARGS__), now)

static struct model model;
static usec_t now;

static void fit(const char *chip, struct model_module module)
{
    snprintf(module.chip, sizeof module.chip, "%s", chip);
    module.width = 128;
    module.height = 64;
    module.com_pins = 0x12;
    model_init(&model, &module);
}

static void clear(void)
{
    static const uint8_t blank[MODEL_COLUMNS];

    COMMAND(0xA1, 0xC8);
    for (int page = 7; page >= 0; page--) {
        COMMAND(0xB0 | page, 0x00, 0x10);
        model_write(&model, true, blank, sizeof blank, now);
    }
    COMMAND(0x00, 0x10);
}

static void light(const char *chip, int first_column)
{
    fit(chip, (struct model_module){.first_column = first_column});
    clear();
    if (starts_with(chip, "ssd"))
        COMMAND(0x8D, 0x14);
    COMMAND(0xAF);
}

/* The lit pixels as "x,y x,y", as far as they fit. */
static const char *lit(void)
{
    static char list[64];
    uint8_t pixels[128 * 64];
    int length = 0;

    if (!model_look(&model, pixels))
        return "jumbled";
    list[0] = '\0';
    for (int i = 0; i < 128 * 64 && length < 50; i++)
        if (pixels[i])
            length += sprintf(list + length, "%s%d,%d", length ? " " : "", i % 128, i / 128);
    return list;
}

TEST(a_byte_is_eight_rows_with_bit_0_on_top)
{
    light("ssd1306", 0);
    COMMAND(0xB2, 0x05, 0x11);
    DATA(0x01, 0x80);
    assert_string_equal(lit(), "21,16 22,23");
    assert_string_equal(model.violation, "");
}

TEST(windows_wrap_across_or_down)
{
    light("ssd1306", 0);
    COMMAND(0x20, 0x00, 0x21, 4, 5, 0x22, 1, 2);
    DATA(1, 0, 1, 0, 2);
    assert_string_equal(lit(), "4,9 4,16");
    COMMAND(0x20, 0x01, 0x21, 4, 5, 0x22, 1, 2, 0xB7 /* Only for page mode. */);
    DATA(0, 0, 1);
    assert_string_equal(lit(), "5,8");
}

TEST(the_sh1106_is_wider_than_its_panel)
{
    light("sh1106", 2);
    DATA(1, 1, 2);
    COMMAND(0x01, 0x18);
    DATA(4, 1, 1, 1, 1, 1);
    assert_string_equal(lit(), "0,1 127,2");
}

TEST(the_start_line_turns_ram_as_a_ring)
{
    light("ssd1306", 0);
    DATA(0x01, 0x10);
    COMMAND(0x43);
    assert_string_equal(lit(), "1,1 0,61");
    COMMAND(0x40, 0xC0);
    assert_string_equal(lit(), "1,59 0,63");
}

TEST(only_sino_wealth_remaps_what_is_already_in_ram)
{
    light("ssd1306", 0);
    DATA(1);
    COMMAND(0xA0);
    DATA(2);
    assert_string_equal(lit(), "0,0 126,1");

    light("sh1106", 2);
    DATA(0, 0, 1);
    COMMAND(0xA0);
    assert_string_equal(lit(), "127,0");
}

TEST(a_half_sent_command_takes_what_comes_next)
{
    light("ssd1306", 0);
    COMMAND(0x81);
    COMMAND(0xAE);
    assert_true(model_is_lit(&model));
    assert_int_equal(model.state.registers[0x81], 0xAE);
    assert_int_equal(model_status(&model) & 0x40, 0);
    COMMAND(0xAE);
    assert_int_equal(model_status(&model) & 0x40, 0x40);
    assert_int_equal(model.blinks, 1);
}

TEST(a_locked_ssd1309_hears_only_the_unlock)
{
    fit("ssd1309", (struct model_module){.external = true});
    clear();
    COMMAND(0xAF, 0xFD, 0x16, 0xAE);
    DATA(1);
    COMMAND(0xFD, 0x12);
    DATA(2);
    assert_string_equal(lit(), "0,1");
}

TEST(effects_and_wrong_geometry_jumble_the_picture)
{
    static const uint8_t spoilers[][2] = {
        {0xA8, 0x1F}, {0xDA, 0x02}, {0xD6, 0x01}, {0x23, 0x20}, {0x2F, 0xE3}};

    for (size_t i = 0; i < COUNT(spoilers); i++) {
        light("ssd1306", 0);
        COMMAND(spoilers[i][0], spoilers[i][1]);
        assert_string_equal(lit(), "jumbled");
    }
}

TEST(without_its_pump_the_panel_is_dark)
{
    light("ssd1306", 0);
    DATA(1);
    COMMAND(0x8D, 0x10);
    assert_string_equal(lit(), "");
}

/* Plays a script: V and v switch VDD on and off, C and c VCC, R and r reset, D and d the display;
 * z clears RAM, p starts the pump, and a dot is 50 ms. */
static const char *breach_after(const char *script)
{
    static const char pins[] = "vVcCrR";

    fit("ssd1306", (struct model_module){.external = true, .vcc_switch = true, .vdd_switch = true});
    for (; *script; script++) {
        const char *pin = strchr(pins, *script);

        if (pin)
            model_set_pin(&model, (pin - pins) / 2, (pin - pins) % 2, now);
        else if (*script == '.')
            now += 50 * MILLISECOND;
        else if (*script == 'z')
            clear();
        else if (*script == 'p')
            COMMAND(0x8D, 0x14);
        else
            COMMAND(*script == 'D' ? 0xAF : 0xAE);
    }
    return model.violation;
}

TEST(each_power_rule_is_kept)
{
    static const char *const cases[][2] = {
        {"VRrdzC..Ddc..v", ""},
        {"d", "a signal while VDD is off"},
        {"VRd", "a signal during reset"},
        {"C", "VCC on while VDD is off"},
        {"VC", "VCC on before RAM was written"},
        {"Vz..vVC", "VCC on before RAM was written"},
        {"VzD", "display on less than 100 ms after VCC"},
        {"VzC.D", "display on less than 100 ms after VCC"},
        {"VzpC..D", "pump on with external VCC"},
        {"VzC..Dc", "VCC switched while the display is on"},
        {"VzC..Dv", "VDD off while the display is on"},
        {"VzC..Ddc.v", "VDD off less than 100 ms after VCC"},
    };

    for (size_t i = 0; i < COUNT(cases); i++)
        assert_string_equal(breach_after(cases[i][0]), cases[i][1]);
}

TEST(each_command_rule_is_kept_but_noise_is_not_blamed)
{
    fit("ssd1306", (struct model_module){0});
    COMMAND(0xAF);
    assert_string_equal(model.violation, "display on with garbage in RAM");

    light("sh1106", 2);
    model_noise(&model, BYTES(0x8D, 0xAD, 0x8B));
    assert_string_equal(model.violation, "");
    COMMAND(0xAD, 0x8B);
    assert_string_equal(model.violation, "DC-DC command while the display is on");

    light("sh1106", 2);
    COMMAND(0x21, 0x00, 0x7F);
    assert_string_equal(model.violation, "an opcode that this chip lacks");
    assert_int_equal(model.state.start_line, 63);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_byte_is_eight_rows_with_bit_0_on_top),
        cmocka_unit_test(windows_wrap_across_or_down),
        cmocka_unit_test(the_sh1106_is_wider_than_its_panel),
        cmocka_unit_test(the_start_line_turns_ram_as_a_ring),
        cmocka_unit_test(only_sino_wealth_remaps_what_is_already_in_ram),
        cmocka_unit_test(a_half_sent_command_takes_what_comes_next),
        cmocka_unit_test(a_locked_ssd1309_hears_only_the_unlock),
        cmocka_unit_test(effects_and_wrong_geometry_jumble_the_picture),
        cmocka_unit_test(without_its_pump_the_panel_is_dark),
        cmocka_unit_test(each_power_rule_is_kept),
        cmocka_unit_test(each_command_rule_is_kept_but_noise_is_not_blamed),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
